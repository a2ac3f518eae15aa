// Lowers a fold in a constraint, by writing its value out once for each place that a set can have.
import { LimitError, ModelError } from '../../errors.js';
import type { ExprNode } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE, type RowLists } from '../../problem/dataset.js';
import { add, and, binary, or, select, ZERO } from '../ir/algebra.js';
import type { FactArray } from '../ir/expr.js';
import { intern } from '../ir/intern.js';
import { factArray, read, sizesOf } from '../ir/lookups.js';
import type { Facts } from './facts.js';
import { rowValue, type Value } from './values.js';

const MOST_MEMBERS = 32;
const OTHER_WAYS = 'Keep the result in a shadow, which takes any set, or use flatten() and groupBy().';

export function canWriteOut(facts: Facts, { field }: Value): boolean {
  const lists = facts.lists(field!.table, field!.name);
  return lists !== undefined && sizesOf(lists).max <= MOST_MEMBERS;
}

/** `valueAt` lowers the fold's value for one member. */
export function folded(
  facts: Facts,
  node: ExprNode & { kind: 'fold' },
  rows: Value,
  valueAt: (member: Value) => Value,
): Value {
  const { operator, type } = node;
  const { table, name } = rows.field!;
  const lists = facts.lists(table, name);
  if (!lists) {
    throw new ModelError(
      `In a constraint, ${operator}() takes sets of facts, but the solver changes ${name}. ${OTHER_WAYS}`,
    );
  }
  const places = Math.max(1, sizesOf(lists).max);
  if (places > MOST_MEMBERS) {
    throw new LimitError(
      `In a constraint, ${operator}() takes sets of at most ${MOST_MEMBERS} rows, but one of ${table}.${name} has ${places}. ` +
        OTHER_WAYS,
    );
  }
  const values = Array.from({ length: places }, (_, place) => {
    const member = rowValue(tableOf(rows), read(membersAt(lists, place, name), rows.value));
    const { value, isNull } = valueAt(member);
    return { value, isNull: or(member.isNull, isNull) };
  });
  if (operator === 'sum') {
    const total = values.reduce((sum, { value, isNull }) => add(sum, select(isNull, ZERO, value)), ZERO);
    return { type, value: total, isNull: rows.isNull };
  }
  // A null gives way to another member's value. An infinite one would leave a recursive shadow with no bounds.
  const any = values
    .slice(0, -1)
    .reduceRight((later, { value, isNull }) => select(isNull, later, value), values.at(-1)!.value);
  const extreme = values
    .slice(1)
    .reduce((best, { value, isNull }) => binary(operator, best, select(isNull, any, value)), any);
  return { type, value: extreme, isNull: and(...values.map(({ isNull }) => isNull)) };
}

/** For each row, the member at this place of its list, or NONE. */
function membersAt(lists: RowLists, place: number, name: string): FactArray {
  return intern(`members at ${place}`, [lists], () => {
    const { starts, items } = lists;
    const members = Float64Array.from(starts, (end, at) =>
      at > 0 && starts[at - 1]! + place < end ? items[starts[at - 1]! + place]! : NONE,
    );
    return factArray(`${name}${place}`, NONE, members);
  });
}
