// Packing with any number of resources, scored by code that knows nothing else. A move is priced before anything is written.
import type { Dataset } from '../../src/problem/dataset.js';
import { CHANGE, MOVE_SIZE, type Replayer } from '../replay.js';
import { codes, numbers, positive } from './columns.js';

export class PackingScorer implements Replayer {
  private readonly resources: number;
  /** By item, then resource. */
  private readonly demands: Int32Array;
  private readonly costs: Int32Array;
  /** By bin, then resource: use minus capacity. */
  private readonly excess: Int32Array;
  private readonly counts: Int32Array;
  private readonly binOf: Int32Array;
  private hard = 0;
  private soft = 0;

  constructor(private readonly data: Dataset) {
    this.resources = data.tables.get('resources')!.rows.length;
    const demands = numbers(data, 'items', 'demand');
    // A change is a swap with an item of no size, which comes last.
    this.demands = Int32Array.of(...demands, ...new Int32Array(this.resources));
    this.costs = numbers(data, 'bins', 'cost');
    this.excess = new Int32Array(this.costs.length * this.resources);
    this.counts = new Int32Array(this.costs.length);
    this.binOf = codes(data, 'items', 'bin');
  }

  reset(): void {
    const { resources, demands, excess, counts, binOf } = this;
    excess.set(numbers(this.data, 'bins', 'capacity').map((capacity) => -capacity));
    binOf.set(codes(this.data, 'items', 'bin'));
    counts.fill(0);
    this.soft = 0;
    binOf.forEach((bin, item) => {
      for (let at = 0; at < resources; at++) excess[bin * resources + at]! += demands[item * resources + at]!;
      if (counts[bin]!++ === 0) this.soft += this.costs[bin]!;
    });
    this.hard = excess.reduce((total, amount) => total + positive(amount), 0);
  }

  penalties(): number[] {
    return [this.hard, this.soft];
  }

  replay(moves: Int32Array): void {
    const { resources, demands, costs, excess, counts, binOf } = this;
    for (let at = 0; at < moves.length; at += MOVE_SIZE) {
      const isChange = moves[at] === CHANGE;
      const a = moves[at + 1]!;
      const b = isChange ? binOf.length : moves[at + 2]!;
      const from = binOf[a]!;
      const to = isChange ? moves[at + 3]! : binOf[b]!;
      if (from === to) continue;
      const ofA = a * resources;
      const ofB = b * resources;
      const ofFrom = from * resources;
      const ofTo = to * resources;
      // No move can win back more than the present penalty, so most end at the first resource that overflows.
      let after = 0;
      let resource = 0;
      for (; resource < resources && after <= this.hard; resource++) {
        const amount = (demands[ofA + resource]! - demands[ofB + resource]!) | 0;
        after =
          (after +
            positive((excess[ofTo + resource]! + amount) | 0) +
            positive((excess[ofFrom + resource]! - amount) | 0)) |
          0;
      }
      if (after > this.hard) continue;
      let hard = after;
      if (this.hard > 0) {
        for (resource = 0; resource < resources; resource++)
          hard -= positive(excess[ofTo + resource]!) + positive(excess[ofFrom + resource]!);
        if (hard > 0) continue;
      }
      if (isChange) {
        const soft = (counts[to] === 0 ? costs[to]! : 0) - (counts[from] === 1 ? costs[from]! : 0);
        if (hard === 0 && soft > 0) continue;
        this.soft += soft;
        counts[from]!--;
        counts[to]!++;
      } else binOf[b] = from;
      this.hard += hard;
      binOf[a] = to;
      for (resource = 0; resource < resources; resource++) {
        const amount = (demands[ofA + resource]! - demands[ofB + resource]!) | 0;
        excess[ofTo + resource]! += amount;
        excess[ofFrom + resource]! -= amount;
      }
    }
  }
}
