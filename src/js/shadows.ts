import type { Formula, FormulaRead, ShadowStep } from '../plan/ir/plan.js';
import { NONE } from '../problem/dataset.js';
import { FormulaRunner } from './formula.js';
import type { Hops } from './hops.js';
import { Queue } from './queue.js';
import type { Store, Watcher } from './store.js';

/** Keeps the formulas of one step up to date. A task is one formula on one row: `row * formulas + formula`. */
export class StepRunner {
  private readonly formulas: FormulaRunner[];
  /** Rows whose cells changed outside this step. Their hops wait, since a half-written list cannot be walked. */
  private readonly changes: { readonly rows: Queue; readonly markReaders: (row: number) => void }[] = [];
  /** For each formula, what records an edge to each task of this step that reads a row of it. */
  private readonly findReaders: ((row: number) => void)[][];
  private readonly stale = new Queue();
  private readonly reached = new Queue();
  private readonly ready = new Queue();
  private readonly edges: number[] = [];
  private edgeCount = 0;
  private readonly edgesStart: Int32Array;
  private readonly edgesEnd: Int32Array;
  private readonly unfinishedInputs: Int32Array;

  constructor(
    private readonly step: ShadowStep,
    store: Store,
    hops: Hops,
  ) {
    const { formulas } = step;
    this.formulas = formulas.map((formula) => new FormulaRunner(formula, store, hops));
    this.findReaders = formulas.map(() => []);
    const tasks = step.recursive ? formulas.length * Math.max(...formulas.map(({ table }) => table.rows)) : 0;
    this.edgesStart = new Int32Array(tasks);
    this.edgesEnd = new Int32Array(tasks);
    this.unfinishedInputs = new Int32Array(tasks);

    formulas.forEach((formula, index) => {
      const taskOf = (row: number) => row * formulas.length + index;
      for (let row = 0; row < formula.table.rows; row++) this.stale.add(taskOf(row));
      for (const read of formula.reads) {
        const rows = new Queue();
        this.changes.push({ rows, markReaders: hops.follow(read.hops, (row) => this.stale.add(taskOf(row))) });
        const note: Watcher =
          read.hops[0]?.kind === 'former' ? (_, before) => before !== NONE && rows.add(before) : (row) => rows.add(row);
        const writers = read.cells.map((cell) => formulas.findIndex((writer) => writes(writer, read, cell)));
        read.cells.forEach((cell, i) => {
          if (writers[i] === -1) store.watch(read.table, cell, note);
        });
        for (const writer of new Set(writers)) {
          this.findReaders[writer]?.push(hops.follow(read.hops, (row) => this.addEdge(taskOf(row))));
        }
      }
    });
  }

  run(): void {
    for (const { rows, markReaders } of this.changes) while (rows.size > 0) markReaders(rows.take());
    if (this.step.recursive) this.runInOrder();
    else while (this.stale.size > 0) this.formulas[0]!.update(this.stale.take(), false);
  }

  /** For a rollback, which restores the shadows itself. */
  forget(): void {
    for (const { rows } of this.changes) rows.clear();
  }

  /** Kahn's order over all that the stale tasks can reach. What it never gets to is on a cycle or behind one. */
  private runInOrder(): void {
    const { stale, reached, ready, edges, unfinishedInputs } = this;
    this.collectEdges();
    for (let i = 0; i < stale.size; i++) if (unfinishedInputs[stale.at(i)] === 0) ready.add(stale.at(i));
    while (ready.size > 0) {
      const task = ready.take();
      const changed = stale.has(task) && this.update(task, false);
      for (let at = this.edgesStart[task]!; at < this.edgesEnd[task]!; at++) {
        const reader = edges[at]!;
        if (changed) stale.add(reader);
        if (--unfinishedInputs[reader]! === 0) ready.add(reader);
      }
    }
    while (reached.size > 0) {
      const task = reached.take();
      if (unfinishedInputs[task] !== 0) this.update(task, true);
      unfinishedInputs[task] = 0;
    }
    stale.clear();
  }

  private collectEdges(): void {
    const { stale, reached } = this;
    const formulas = this.formulas.length;
    this.edgeCount = 0;
    for (let i = 0; i < stale.size; i++) reached.add(stale.at(i));
    for (let i = 0; i < reached.size; i++) {
      const task = reached.at(i);
      this.edgesStart[task] = this.edgeCount;
      for (const find of this.findReaders[task % formulas]!) find((task / formulas) | 0);
      this.edgesEnd[task] = this.edgeCount;
    }
  }

  private addEdge(reader: number): void {
    this.edges[this.edgeCount++] = reader;
    this.unfinishedInputs[reader]!++;
    this.reached.add(reader);
  }

  private update(task: number, looped: boolean): boolean {
    const formulas = this.formulas.length;
    return this.formulas[task % formulas]!.update((task / formulas) | 0, looped);
  }
}

function writes({ table, outputs, loop }: Formula, read: FormulaRead, cell: number): boolean {
  return table === read.table && (loop?.cell === cell || outputs.some((output) => output.cell === cell));
}
