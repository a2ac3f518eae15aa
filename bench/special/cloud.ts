// Cloud balancing scored by code that knows nothing else. A move is priced before anything is written.
import type { Dataset } from '../../src/problem/dataset.js';
import { CHANGE, MOVE_SIZE, type Replayer } from '../replay.js';
import { codes, numbers, positive } from './columns.js';

/** Rows of four, so that one cache line holds all that a move reads of a row. */
function interleave(...columns: Int32Array[]): Int32Array {
  return new Int32Array(4 * columns[0]!.length).map((_, at) => columns[at & 3]![at >> 2]!);
}

export class CloudScorer implements Replayer {
  /** By computer: three times use minus capacity, and the number of processes. */
  private readonly computers: Int32Array;
  /** By process: three needs, and where its computer starts in `computers`. */
  private readonly processes: Int32Array;
  private readonly costs: Int32Array;
  private readonly start: { computers: Int32Array; processes: Int32Array; hard: number; soft: number };
  private hard = 0;
  private soft = 0;

  constructor(data: Dataset) {
    const capacities = ['cpuPower', 'memory', 'networkBandwidth'].map((field) => numbers(data, 'computerList', field));
    const needs = ['CpuPower', 'Memory', 'NetworkBandwidth'].map((field) =>
      numbers(data, 'processList', `required${field}`),
    );
    this.costs = numbers(data, 'computerList', 'cost');
    const computers = interleave(
      ...capacities.map((column) => column.map((size) => -size)),
      this.costs.map(() => 0),
    );
    const processes = interleave(
      ...needs,
      codes(data, 'processList', 'computer').map((computer) => 4 * computer),
    );
    for (let at = 0; at < processes.length; at += 4) {
      const host = processes[at + 3]!;
      for (let resource = 0; resource < 3; resource++) computers[host + resource]! += processes[at + resource]!;
      if (computers[host + 3]!++ === 0) this.soft += this.costs[host >> 2]!;
    }
    this.hard = computers.reduce((total, excess, at) => (at % 4 === 3 ? total : total + positive(excess)), 0);
    this.computers = computers;
    this.processes = processes;
    this.start = { computers: computers.slice(), processes: processes.slice(), hard: this.hard, soft: this.soft };
  }

  reset(): void {
    this.computers.set(this.start.computers);
    this.processes.set(this.start.processes);
    ({ hard: this.hard, soft: this.soft } = this.start);
  }

  penalties(): number[] {
    return [this.hard, this.soft];
  }

  replay(moves: Int32Array): void {
    const { computers, processes, costs } = this;
    for (let at = 0; at < moves.length; at += MOVE_SIZE) {
      const isChange = moves[at] === CHANGE;
      const a = moves[at + 1]! << 2;
      const b = moves[at + 2]! << 2;
      const from = processes[a + 3]!;
      let to = moves[at + 3]! << 2;
      let cpu = processes[a]!;
      let memory = processes[a + 1]!;
      let network = processes[a + 2]!;
      if (!isChange) {
        to = processes[b + 3]!;
        cpu = (cpu - processes[b]!) | 0;
        memory = (memory - processes[b + 1]!) | 0;
        network = (network - processes[b + 2]!) | 0;
      }
      if (from === to) continue;

      const hard =
        (growth(computers[to]!, computers[from]!, cpu) +
          growth(computers[to + 1]!, computers[from + 1]!, memory) +
          growth(computers[to + 2]!, computers[from + 2]!, network)) |
        0;
      if (hard > 0) continue;
      if (isChange) {
        const soft =
          (computers[to + 3] === 0 ? costs[to >> 2]! : 0) - (computers[from + 3] === 1 ? costs[from >> 2]! : 0);
        if (hard === 0 && soft > 0) continue;
        this.soft += soft;
        computers[from + 3]!--;
        computers[to + 3]!++;
      } else {
        processes[b + 3] = from;
      }
      this.hard += hard;
      processes[a + 3] = to;
      computers[from]! -= cpu;
      computers[from + 1]! -= memory;
      computers[from + 2]! -= network;
      computers[to]! += cpu;
      computers[to + 1]! += memory;
      computers[to + 2]! += network;
    }
  }
}

/** How much the overload of one resource grows when `amount` goes from one computer to another. */
const growth = (to: number, from: number, amount: number) =>
  (positive((to + amount) | 0) - positive(to) + positive((from - amount) | 0) - positive(from)) | 0;
