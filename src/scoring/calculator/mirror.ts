import type { Engine } from '../../js/engine.js';
import { Queue } from '../../js/queue.js';
import { PARAMETERS, type FieldNode } from '../../model/nodes.js';
import type { Plan, PlanList, PlanVariable } from '../../plan/ir/plan.js';
import { decodeRecords, LINK } from '../../plan/records.js';
import { NONE, type Dataset, type Id } from '../../problem/dataset.js';
import { toSolution } from '../../problem/solution.js';
import { Editor } from '../editor.js';
import { fieldReaders, listOf, variableOf, type FieldReader } from '../fields.js';
import { findRow, findTable } from '../find.js';

type Row = Record<string, unknown>;

/** Hears of the rows that are about to change, and then of the same rows once all have changed. */
export interface RowHooks {
  before(table: string, row: Row): void;
  after(table: string, row: Row): void;
}

interface MirroredTable {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly readers: readonly FieldReader[];
  /** The rows that may differ from the records. */
  readonly doubtful: Queue;
}

/** An engine's records as a plain solution, which is updated in place at the cost of the rows that changed. */
export class Mirror {
  readonly solution: Record<string, unknown>;
  private readonly editor: Editor;
  private readonly tables = new Map<string, MirroredTable>();
  private readonly positions = new Map<PlanList, Int32Array>();
  private readonly holders = new Map<PlanVariable, number[][]>();
  /** Each renumbers the elements of one list field's changed lists. */
  private readonly renumberings: (() => void)[] = [];

  constructor(
    plan: Plan,
    private readonly data: Dataset,
    private readonly engine: Engine,
  ) {
    this.solution = toSolution(data, decodeRecords(plan, data, engine.records));
    this.editor = new Editor(data, plan.width, engine);
    const allReaders = fieldReaders(plan, data, this.editor, {
      positionOf: (list, element) => this.positions.get(list)![element]!,
      holdersOf: (variable, row) => this.holders.get(variable)![row]!,
    });
    for (const [name, readers] of allReaders) {
      const rows = (name === PARAMETERS ? [this.solution[name]] : this.solution[name]) as Row[];
      this.tables.set(name, { name, rows, readers, doubtful: new Queue() });
    }
    for (const table of plan.tables) {
      const { doubtful } = this.tables.get(table.name)!;
      for (const cell of table.cells.keys()) engine.watch(table, cell, (row) => doubtful.add(row));
    }
    for (const list of plan.lists) this.watchOrder(list, this.tables.get(list.owners.name)!.doubtful);
    for (const [table, fields] of data.schema) for (const field of fields.values()) this.follow(plan, table, field);
  }

  readonly lookUp = (table: string, id: Id): Row => {
    const found = findTable(this.data, table);
    return this.tables.get(table)!.rows[found.rowOf.get(id) ?? findRow(found, id)]!;
  };

  /** Call it only when nothing waits for the engine's `propagate`. */
  update(hooks: RowHooks | undefined): void {
    for (const renumber of this.renumberings) renumber();
    const changed: { table: string; row: Row }[] = [];
    const writes: { row: Row; name: string; value: unknown }[] = [];
    for (const { name: table, rows, readers, doubtful } of this.tables.values()) {
      while (doubtful.size > 0) {
        const index = doubtful.take();
        const row = rows[index]!;
        const earlierWrites = writes.length;
        for (const { name, read } of readers) {
          const value = read(index);
          if (!isSame(value, row[name])) writes.push({ row, name, value });
        }
        if (writes.length > earlierWrites) changed.push({ table, row });
      }
    }
    try {
      if (hooks) for (const { table, row } of changed) hooks.before(table, row);
    } finally {
      for (const { row, name, value } of writes) row[name] = value;
    }
    if (hooks) for (const { table, row } of changed) hooks.after(table, row);
  }

  private follow(plan: Plan, table: string, field: FieldNode): void {
    if (field.kind === 'index') this.followPositions(listOf(plan, field.table, field.list)!);
    const variable = field.kind === 'inverse' && variableOf(plan, field.table, field.variable);
    if (variable) this.followHolders(variable, table);
  }

  /** A list can change while its owner's cells stay as they are. */
  private watchOrder(list: PlanList, owners: Queue): void {
    const note = (owner: number) => owner !== NONE && owners.add(owner);
    const noteOwnerOf = (element: number) => note(this.editor.linkOf(list, element, 'owner'));
    this.engine.watch(list.elements, list.elementCell + LINK.next, noteOwnerOf);
    this.engine.watch(list.elements, list.elementCell + LINK.owner, (element, before) => {
      note(before);
      noteOwnerOf(element);
    });
  }

  private followPositions(list: PlanList): void {
    if (this.positions.has(list)) return;
    const positions = new Int32Array(list.elements.rows).fill(NONE);
    const owners = this.tables.get(list.owners.name)!.doubtful;
    const elements = this.tables.get(list.elements.name)!.doubtful;
    const renumber = (owner: number) =>
      this.editor.members(list, owner).forEach((element, position) => {
        if (positions[element] !== position) elements.add(element);
        positions[element] = position;
      });
    for (let owner = 0; owner < list.owners.rows; owner++) renumber(owner);
    this.engine.watch(list.elements, list.elementCell + LINK.owner, (element) => (positions[element] = NONE));
    this.positions.set(list, positions);
    this.renumberings.push(() => {
      for (let i = 0; i < owners.size; i++) renumber(owners.at(i));
    });
  }

  private followHolders(variable: PlanVariable, table: string): void {
    if (this.holders.has(variable)) return;
    const { rows, doubtful } = this.tables.get(table)!;
    const holders = rows.map((): number[] => []);
    for (let row = 0; row < variable.table.rows; row++) holders[this.editor.codeOf(variable, row)]?.push(row);
    this.holders.set(variable, holders);
    this.engine.watch(variable.table, variable.cell, (row, before) => {
      const now = this.editor.codeOf(variable, row);
      if (before !== NONE) {
        holders[before]!.splice(holders[before]!.indexOf(row), 1);
        doubtful.add(before);
      }
      if (now !== NONE) {
        holders[now]!.splice(holders[now]!.findLastIndex((other) => other < row) + 1, 0, row);
        doubtful.add(now);
      }
    });
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((id, i) => id === b[i]));
}
