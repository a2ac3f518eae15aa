// Exam timetabling scored by code that knows nothing else. A table of clashes for each exam and period ends most moves.
import type { Dataset } from '../../src/problem/dataset.js';
import { SPREAD, WEIGHTS } from '../generate/exams.js';
import { CHANGE, MOVE_SIZE, type Replayer } from '../replay.js';
import { codes, numbers, positive } from './columns.js';

export class ExamScorer implements Replayer {
  private readonly periodVariable: number;
  private readonly periods: number;
  private readonly rooms: number;
  private readonly kinds: number;
  private readonly sizes: Int32Array;
  private readonly kindOf: Int32Array;
  /** Adjacency arrays, with a neighbour and the students in common side by side. */
  private readonly starts: Int32Array;
  private readonly links: Int32Array;
  /** By two exams, and by two periods. */
  private readonly shared: Int16Array;
  private readonly nearness: Int8Array;
  /** By sitting, which is a period and a room. */
  private readonly unpopularity: Int32Array;
  private readonly excess: Int32Array;
  private readonly counts: Int32Array;
  /** By sitting and kind of duration. */
  private readonly durations: Int16Array;
  /** By exam and period: its students who have another exam then. */
  private readonly clashes: Int32Array;
  private readonly periodOf: Int32Array;
  private readonly roomOf: Int32Array;
  private hard = 0;
  private soft = 0;

  constructor(
    private readonly data: Dataset,
    variables: readonly string[],
  ) {
    this.periodVariable = variables.indexOf('period');
    const [days, ofPeriod, ofRoom] = [
      numbers(data, 'periods', 'day'),
      numbers(data, 'periods', 'penalty'),
      numbers(data, 'rooms', 'penalty'),
    ];
    const [periods, rooms] = [(this.periods = days.length), (this.rooms = ofRoom.length)];
    const lengths = numbers(data, 'exams', 'duration');
    const kinds = [...new Set(lengths)];
    const exams = lengths.length;
    this.kinds = kinds.length;
    this.kindOf = lengths.map((length) => kinds.indexOf(length));
    this.sizes = numbers(data, 'exams', 'size');
    this.shared = new Int16Array(exams * exams);
    const lists = Array.from(lengths, (): number[] => []);
    const [firsts, seconds] = [numbers(data, 'links', 'a'), numbers(data, 'links', 'b')];
    numbers(data, 'links', 'students').forEach((students, link) => {
      const [a, b] = [firsts[link]!, seconds[link]!];
      lists[a]!.push(b, students);
      lists[b]!.push(a, students);
      this.shared[a * exams + b] = this.shared[b * exams + a] = students;
    });
    let end = 0;
    this.starts = Int32Array.of(0, ...lists.map(({ length }) => (end += length)));
    this.links = Int32Array.from(lists.flat());
    this.nearness = new Int8Array(periods * periods).map((_, at) => {
      const [p, q] = [Math.floor(at / periods), at % periods];
      const gap = Math.abs(p - q);
      return gap === 0 ? 0 : +(gap <= SPREAD) + (days[p] !== days[q] ? 0 : gap === 1 ? WEIGHTS.inARow : WEIGHTS.inADay);
    });
    this.unpopularity = new Int32Array(periods * rooms).map(
      (_, at) => ofPeriod[Math.floor(at / rooms)]! + ofRoom[at % rooms]!,
    );
    this.excess = new Int32Array(periods * rooms);
    this.counts = new Int32Array(periods * rooms);
    this.durations = new Int16Array(periods * rooms * this.kinds);
    this.clashes = new Int32Array(exams * periods);
    this.periodOf = new Int32Array(exams);
    this.roomOf = new Int32Array(exams);
  }

  reset(): void {
    const { periods, rooms, starts, links, periodOf, excess } = this;
    const seats = numbers(this.data, 'rooms', 'seats');
    for (const counts of [this.counts, this.durations, this.clashes]) counts.fill(0);
    excess.set(excess.map((_, sitting) => -seats[sitting % rooms]!));
    periodOf.set(codes(this.data, 'exams', 'period'));
    this.roomOf.set(codes(this.data, 'exams', 'room'));
    this.hard = this.soft = 0;
    periodOf.forEach((period, exam) => {
      const sitting = period * rooms + this.roomOf[exam]!;
      excess[sitting]! += this.sizes[exam]!;
      const isNew = this.durations[sitting * this.kinds + this.kindOf[exam]!]!++ === 0;
      this.soft += this.unpopularity[sitting]! + WEIGHTS.mixed * (+isNew - +(this.counts[sitting]!++ === 0));
      for (let at = starts[exam]!; at < starts[exam + 1]!; at += 2) {
        const [other, students] = [links[at]!, links[at + 1]!];
        this.clashes[other * periods + period]! += students;
        if (other < exam) continue;
        if (periodOf[other] === period) this.hard += students;
        this.soft += students * this.nearness[period * periods + periodOf[other]!]!;
      }
    });
    for (const amount of excess) this.hard += positive(amount);
  }

  penalties(): number[] {
    return [this.hard, this.soft];
  }

  replay(moves: Int32Array): void {
    for (let at = 0; at < moves.length; at += MOVE_SIZE) {
      const exam = moves[at + 1]!;
      if (moves[at] !== CHANGE) this.swap(exam, moves[at + 2]!);
      else if (moves[at + 2] === this.periodVariable) this.change(exam, moves[at + 3]!, this.roomOf[exam]!);
      else this.change(exam, this.periodOf[exam]!, moves[at + 3]!);
    }
  }

  private change(exam: number, q: number, room: number): void {
    const { periods, rooms, kinds, clashes, counts, durations, unpopularity } = this;
    const p = this.periodOf[exam]!;
    const from = p * rooms + this.roomOf[exam]!;
    const to = q * rooms + room;
    const size = this.sizes[exam]!;
    const hard = clashes[exam * periods + q]! - clashes[exam * periods + p]! + this.overflow(from, to, size);
    if (hard > 0 || from === to) return;
    const kind = this.kindOf[exam]!;
    const mixed =
      +(durations[to * kinds + kind] === 0) -
      +(counts[to] === 0) -
      +(durations[from * kinds + kind] === 1) +
      +(counts[from] === 1);
    const soft =
      WEIGHTS.mixed * mixed + unpopularity[to]! - unpopularity[from]! + (p === q ? 0 : this.nearer(exam, p, q));
    if (hard === 0 && soft > 0) return;
    this.hard += hard;
    this.soft += soft;
    this.move(exam, q, room);
  }

  private swap(a: number, b: number): void {
    const { periods, rooms, kinds, clashes, durations, periodOf, roomOf } = this;
    const p = periodOf[a]!;
    const q = periodOf[b]!;
    const roomA = roomOf[a]!;
    const roomB = roomOf[b]!;
    const from = p * rooms + roomA;
    const to = q * rooms + roomB;
    let hard = this.overflow(from, to, this.sizes[a]! - this.sizes[b]!);
    const shared = p === q ? 0 : this.shared[a * periodOf.length + b]!;
    hard +=
      clashes[a * periods + q]! -
      clashes[a * periods + p]! +
      clashes[b * periods + p]! -
      clashes[b * periods + q]! -
      2 * shared;
    if (hard > 0 || from === to) return;
    const kindA = this.kindOf[a]!;
    const kindB = this.kindOf[b]!;
    let soft = 0;
    if (kindA !== kindB) {
      const gained = +(durations[to * kinds + kindA] === 0) + +(durations[from * kinds + kindB] === 0);
      soft =
        WEIGHTS.mixed * (gained - +(durations[from * kinds + kindA] === 1) - +(durations[to * kinds + kindB] === 1));
    }
    // The two stay as near to each other as they were.
    if (p !== q) soft += this.nearer(a, p, q) + this.nearer(b, q, p) + 2 * shared * this.nearness[p * periods + q]!;
    if (hard === 0 && soft > 0) return;
    this.hard += hard;
    this.soft += soft;
    this.move(a, q, roomB);
    this.move(b, p, roomA);
  }

  private overflow(from: number, to: number, size: number): number {
    const left = this.excess[from]!;
    const entered = this.excess[to]!;
    return positive(left - size) - positive(left) + positive(entered + size) - positive(entered);
  }

  private nearer(exam: number, from: number, to: number): number {
    const { links, nearness, periodOf } = this;
    const before = from * this.periods;
    const after = to * this.periods;
    let soft = 0;
    for (let at = this.starts[exam]!, end = this.starts[exam + 1]!; at < end; at += 2) {
      const period = periodOf[links[at]!]!;
      soft = (soft + Math.imul(links[at + 1]!, nearness[after + period]! - nearness[before + period]!)) | 0;
    }
    return soft;
  }

  private move(exam: number, q: number, room: number): void {
    const { periods, rooms, kinds, links, clashes } = this;
    const p = this.periodOf[exam]!;
    const from = p * rooms + this.roomOf[exam]!;
    const to = q * rooms + room;
    this.excess[from]! -= this.sizes[exam]!;
    this.excess[to]! += this.sizes[exam]!;
    this.counts[from]!--;
    this.counts[to]!++;
    this.durations[from * kinds + this.kindOf[exam]!]!--;
    this.durations[to * kinds + this.kindOf[exam]!]!++;
    this.periodOf[exam] = q;
    this.roomOf[exam] = room;
    if (p === q) return;
    for (let at = this.starts[exam]!, end = this.starts[exam + 1]!; at < end; at += 2) {
      clashes[links[at]! * periods + p]! -= links[at + 1]!;
      clashes[links[at]! * periods + q]! += links[at + 1]!;
    }
  }
}
