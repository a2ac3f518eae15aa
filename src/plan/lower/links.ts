// Lowers `set.at(row)`: the member of a set of facts that leads to a row, as a road does to a place.
import { LimitError, ProblemError } from '../../errors.js';
import { linkFieldsOf } from '../../model/schema.js';
import { tableOf } from '../../model/tree.js';
import { NONE, type RowLists } from '../../problem/dataset.js';
import { describeRow } from '../../problem/describe.js';
import { MAX_MATRIX_CELLS } from '../../problem/limits.js';
import { add, constant, eq, max, rem, select } from '../ir/algebra.js';
import { intern } from '../ir/intern.js';
import { factArray, read } from '../ir/lookups.js';
import type { Facts } from './facts.js';
import { coded, type Value } from './values.js';

/**
 * Each set has a table of its own, in which a row's number modulo the table's size finds the member. The size is about the
 * least at which no two members meet, so a few links among many rows take little room.
 */
export function linkTo(facts: Facts, rows: Value, row: Value): Value {
  const { table, name } = rows.field!;
  const lists = facts.lists(table, name)!;
  const type = { kind: 'row', table: tableOf(rows) } as const;
  const [field] = linkFieldsOf(facts.data.schema, table, name, tableOf(row));
  const { starts, sizes, slots } = intern(`links ${field}`, [lists, facts], () =>
    hashed(facts, lists, type.table, field!),
  );
  const member = coded(
    type,
    read(slots, add(read(starts, rows.value), rem(max(row.value, 0), read(sizes, rows.value)))),
  );
  const target = facts.scalar(type.table, field!, row.type, member).value;
  return coded(type, select(eq(target, row.value), member.value, constant(NONE)));
}

function hashed(facts: Facts, lists: RowLists, name: string, field: string) {
  const table = facts.table(name);
  const targets = (table.facts.get(field) as { values: Float64Array }).values;
  // The first entries are the null row's.
  const [starts, sizes] = [new Float64Array(lists.starts.length), new Float64Array(lists.starts.length).fill(1)];
  const slots = [NONE];
  for (let set = 1; set < starts.length; set++) {
    const members = lists.items
      .subarray(lists.starts[set - 1], lists.starts[set])
      .filter((member) => targets[member]! >= 0);
    const start = slots.length;
    const fits = (size: number) => {
      while (slots.length < start + size) slots.push(NONE);
      slots.fill(NONE, start);
      return members.every((member) => {
        const at = start + (targets[member]! % size);
        const other = slots[at]!;
        slots[at] = member;
        if (targets[other] !== targets[member]) return other === NONE;
        const message = `${describeRow(table, member)}: It links the same rows as ${describeRow(table, other)}, so at() cannot tell which to take.`;
        throw Object.assign(new ProblemError(message), { path: [name, member] });
      });
    };
    let size = Math.max(1, members.length);
    while (!fits(size)) size += 1 + (size >> 4);
    [starts[set], sizes[set]] = [start, size];
    if (slots.length > MAX_MATRIX_CELLS)
      throw new LimitError(`at() would need more than ${MAX_MATRIX_CELLS} cells for ${name}.`);
  }
  const sizeArray = factArray('size', NONE, sizes);
  // Any start with any remainder must stay in bounds.
  const padded = new Float64Array(slots.length + sizeArray.max).fill(NONE);
  padded.set(slots);
  return { starts: factArray('start', NONE, starts), sizes: sizeArray, slots: factArray(name, 0, padded) };
}
