import type { Evaluator } from '../plan/evaluate/evaluate.js';
import { isCumulative } from '../plan/ir/aggregates.js';
import type { Aggregate, Cumulative, GroupNode } from '../plan/ir/plan.js';
import { SortedBag } from './bag.js';
import { evaluateAll, type Frame, type Receiver } from './frame.js';
import { Profile } from './profile.js';
import { Queue } from './queue.js';
import { Table } from './table.js';

// A group is: tuples | 1 once sent | aggregates now | aggregates as sent | keys.
const TUPLES = 0;
const IS_SENT = 1;
const AGGREGATES = 2;

/** Takes a tuple into a group, and returns the aggregate's new value given its old one. */
type Collector = (slots: Float64Array, copies: number, group: number, before: number) => number;

/** Collects tuples as they come. `flush` sends each group that ended up different, once. */
export class Group {
  private readonly groups: Table;
  private readonly keys: Evaluator[];
  private readonly collectors: Collector[];
  /** For the aggregates, then the keys. */
  private readonly outputSlots: number[];
  private readonly touched = new Queue();

  constructor(
    node: GroupNode,
    input: Frame,
    private readonly output: Frame,
    private readonly send: Receiver,
  ) {
    const aggregates = node.aggregates.filter(({ symbol }) => node.live.has(symbol));
    const keyRanges = node.keys.map(({ value }) => value);
    this.groups = new Table(keyRanges, AGGREGATES + 2 * aggregates.length, node.input.bound);
    this.keys = keyRanges.map((key) => input.compile(key));
    this.collectors = aggregates.map((aggregate) => collector(aggregate, node, input));
    this.outputSlots = [...aggregates, ...node.keys].map(({ symbol }) => output.slotOf(symbol));
  }

  readonly receive: Receiver = (slots, copies) => {
    const { groups, collectors } = this;
    evaluateAll(this.keys, slots, groups.key);
    const group = groups.obtain();
    const { cells } = groups;
    const start = group * groups.width;
    cells[start + TUPLES]! += copies;
    for (let i = 0, at = start + AGGREGATES; i < collectors.length; i++, at++) {
      cells[at] = collectors[i]!(slots, copies, group, cells[at]!);
    }
    this.touched.add(group);
  };

  flush(): void {
    const { cells, width } = this.groups;
    const aggregates = this.collectors.length;
    while (this.touched.size > 0) {
      const group = this.touched.take();
      const start = group * width;
      const now = start + AGGREGATES;
      const sent = now + aggregates;
      const exists = cells[start + TUPLES] !== 0;
      if (cells[start + IS_SENT] !== 0) {
        let same = 0;
        while (same < aggregates && cells[now + same] === cells[sent + same]) same++;
        if (exists && same === aggregates) continue;
        this.sendCells(sent, -1);
      }
      if (exists) {
        for (let i = 0; i < aggregates; i++) cells[sent + i] = cells[now + i]!;
        cells[start + IS_SENT] = 1;
        this.sendCells(sent, 1);
      } else this.groups.remove(group);
    }
  }

  private sendCells(start: number, copies: number): void {
    const { outputSlots } = this;
    const { cells } = this.groups;
    const { slots } = this.output;
    for (let i = 0; i < outputSlots.length; i++) slots[outputSlots[i]!] = cells[start + i]!;
    this.send(slots, copies);
  }
}

function collector(aggregate: Aggregate, node: GroupNode, input: Frame): Collector {
  if (aggregate.kind === 'count') return (_slots, copies, _group, before) => before + copies;
  if (isCumulative(aggregate)) return profileCollector(aggregate, input);
  const value = input.compile(aggregate.value);
  if (aggregate.kind === 'sum') return (slots, copies, _group, before) => before + copies * value(slots);
  const when = input.compile(aggregate.when);

  if (aggregate.kind === 'distinct') {
    const keySpace = node.keys.reduce((product, key) => product * (key.value.max - key.value.min + 1), 1);
    const seen = new Table([{ min: 0, max: keySpace - 1 }, aggregate.value], 1, node.input.bound);
    return (slots, copies, group, before) => {
      if (when(slots) === 0) return before;
      seen.key[0] = group;
      seen.key[1] = value(slots);
      const row = seen.obtain();
      const times = (seen.cells[row * seen.width]! += copies);
      if (times !== 0) return times === copies ? before + 1 : before;
      seen.remove(row);
      return before - 1;
    };
  }

  const bags: SortedBag[] = [];
  const isMin = aggregate.kind === 'min';
  return (slots, copies, group) => {
    const bag = (bags[group] ??= new SortedBag());
    if (when(slots) !== 0) bag.add(value(slots), copies);
    const { values } = bag;
    return values.length === 0 ? aggregate.symbol.min : values[isMin ? 0 : values.length - 1]!;
  };
}

function profileCollector({ kind, symbol, start, end, height, capacity }: Cumulative, input: Frame): Collector {
  const [startOf, endOf] = [input.compile(start), input.compile(end)];
  const [heightOf, capacityOf] = [input.compile(height), input.compile(capacity)];
  const profiles: Profile[] = [];
  return (slots, copies, group) => {
    const profile = (profiles[group] ??= new Profile());
    profile.add(startOf(slots), endOf(slots), copies * heightOf(slots), capacityOf(slots));
    return Math.min(profile[kind], symbol.max);
  };
}
