// Timetabling scored by code that knows nothing else. The hard level is priced before anything is written.
import type { Dataset, RowLists } from '../../src/problem/dataset.js';
import { CHANGE, MOVE_SIZE, type Replayer } from '../replay.js';
import { codes, lists, numbers } from './columns.js';

const MISSING_DAY = 5;
const ISOLATED = 2;
/** Empty times around each day, so that a look two periods away needs no test. */
const MARGIN = 2;

/** Slots are renumbered as times: days with a margin between them. */
export class TimetablingScorer implements Replayer {
  private readonly slotVariable: number;
  private readonly timeOfSlot: Int32Array;
  private readonly dayOf: Int32Array;
  private readonly courseOf: Int32Array;
  private readonly teacherOf: Int32Array;
  private readonly minDays: Int32Array;
  private readonly curricula: RowLists;
  private readonly times: number;
  private readonly rooms: number;
  private readonly days: number;
  private readonly curriculumCount: number;
  /** By course, then curriculum, time or room. */
  private readonly member: Uint8Array;
  private readonly unavailable: Uint8Array;
  private readonly standing: Int32Array;

  private readonly timeOf: Int32Array;
  private readonly roomOf: Int32Array;
  private readonly roomLoad: Int32Array;
  private readonly teacherLoad: Int32Array;
  private readonly curriculumLoad: Int32Array;
  private readonly onDay: Int32Array;
  private readonly inRoom: Int32Array;
  private readonly daysUsed: Int32Array;
  private hard = 0;
  private soft = 0;

  constructor(
    private readonly data: Dataset,
    variables: readonly string[],
  ) {
    this.slotVariable = variables.indexOf('slot');
    const day = numbers(data, 'slots', 'day');
    const period = numbers(data, 'slots', 'period');
    const seats = numbers(data, 'rooms', 'seats');
    const students = numbers(data, 'courses', 'students');
    const teacherCodes = numbers(data, 'courses', 'teacher');
    const teachers = [...new Set(teacherCodes)];
    const courses = students.length;
    const dayLength = Math.max(...period) + 1 + MARGIN;
    this.days = Math.max(...day) + 1;
    this.rooms = seats.length;
    this.times = this.days * dayLength + MARGIN;
    this.curriculumCount = data.tables.get('curricula')!.rows.length;
    this.timeOfSlot = day.map((own, slot) => own * dayLength + MARGIN + period[slot]!);
    this.dayOf = new Int32Array(this.times).map((_, time) => time / dayLength);
    this.courseOf = numbers(data, 'lectures', 'course');
    this.teacherOf = teacherCodes.map((code) => teachers.indexOf(code));
    this.minDays = numbers(data, 'courses', 'minDays');
    this.curricula = lists(data, 'courses', 'curricula');
    this.member = toMatrix(this.curricula, this.curriculumCount);
    const { starts, items } = lists(data, 'courses', 'unavailable');
    this.unavailable = toMatrix({ starts, items: items.map((slot) => this.timeOfSlot[slot]!) }, this.times);
    this.standing = new Int32Array(courses * this.rooms).map((_, at) =>
      Math.max(0, students[Math.floor(at / this.rooms)]! - seats[at % this.rooms]!),
    );
    this.timeOf = new Int32Array(this.courseOf.length);
    this.roomOf = new Int32Array(this.courseOf.length);
    this.roomLoad = new Int32Array(this.rooms * this.times);
    this.teacherLoad = new Int32Array(teachers.length * this.times);
    this.curriculumLoad = new Int32Array(this.curriculumCount * this.times);
    this.onDay = new Int32Array(courses * this.days);
    this.inRoom = new Int32Array(courses * this.rooms);
    this.daysUsed = new Int32Array(courses);
  }

  reset(): void {
    const { roomLoad, teacherLoad, curriculumLoad, onDay, inRoom, daysUsed, times, rooms } = this;
    for (const counts of [roomLoad, teacherLoad, curriculumLoad, onDay, inRoom, daysUsed]) counts.fill(0);
    this.timeOf.set(codes(this.data, 'lectures', 'slot').map((slot) => this.timeOfSlot[slot]!));
    this.roomOf.set(codes(this.data, 'lectures', 'room'));
    this.hard = this.soft = 0;
    this.courseOf.forEach((course, lecture) => {
      const time = this.timeOf[lecture]!;
      const room = this.roomOf[lecture]!;
      // A course's first lecture brings the penalty for all its days, and its first room is free.
      if (daysUsed[course] === 0) this.soft += MISSING_DAY * this.minDays[course]! - 1;
      this.hard += roomLoad[room * times + time]!++ + teacherLoad[this.teacherOf[course]! * times + time]!++;
      this.hard += this.unavailable[course * times + time]!;
      this.soft += this.enter(course, time) + this.standing[course * rooms + room]!;
      if (inRoom[course * rooms + room]!++ === 0) this.soft++;
    });
    for (const load of curriculumLoad) this.hard += Math.max(0, load - 1);
  }

  penalties(): number[] {
    return [this.hard, this.soft];
  }

  replay(moves: Int32Array): void {
    for (let at = 0; at < moves.length; at += MOVE_SIZE) {
      const lecture = moves[at + 1]!;
      if (moves[at] !== CHANGE) this.swap(lecture, moves[at + 2]!);
      else if (moves[at + 2] === this.slotVariable) this.changeTime(lecture, this.timeOfSlot[moves[at + 3]!]!);
      else this.changeRoom(lecture, moves[at + 3]!);
    }
  }

  private changeRoom(lecture: number, to: number): void {
    const { roomLoad, times } = this;
    const from = this.roomOf[lecture]!;
    const time = this.timeOf[lecture]!;
    const hard = roomLoad[to * times + time]! - roomLoad[from * times + time]! + 1;
    if (from === to || hard > 0) return;
    const course = this.courseOf[lecture]!;
    const soft = this.priceRoom(course, from, to);
    if (hard === 0 && soft > 0) return;
    roomLoad[from * times + time]!--;
    roomLoad[to * times + time]!++;
    this.keep(lecture, time, to, hard, soft);
  }

  private changeTime(lecture: number, to: number): void {
    const { roomLoad } = this;
    const from = this.timeOf[lecture]!;
    if (from === to) return;
    const course = this.courseOf[lecture]!;
    const room = this.roomOf[lecture]!;
    const row = room * this.times;
    let hard = roomLoad[row + to]! - roomLoad[row + from]! + 1;
    if (hard > this.hard) return;
    hard += this.priceClashes(course, -1, from, to);
    if (hard > 0) return;
    const soft = this.leave(course, from) + this.enter(course, to);
    if (hard === 0 && soft > 0) return this.undoTime(course, from, to);
    roomLoad[row + from]!--;
    roomLoad[row + to]!++;
    this.keep(lecture, to, room, hard, soft);
  }

  /** The same rooms stay taken at the same times, so room clashes do not change. */
  private swap(a: number, b: number): void {
    const courseA = this.courseOf[a]!;
    const courseB = this.courseOf[b]!;
    const timeA = this.timeOf[a]!;
    const timeB = this.timeOf[b]!;
    const differs = courseA !== courseB;
    const shifts = differs && timeA !== timeB;
    let hard = 0;
    if (shifts) {
      hard = this.priceClashes(courseA, courseB, timeA, timeB);
      // No move can win back more than the present penalty.
      if (hard > this.hard) return;
      hard += this.priceClashes(courseB, courseA, timeB, timeA);
      if (hard > 0) return;
    }
    const roomA = this.roomOf[a]!;
    const roomB = this.roomOf[b]!;
    let soft = 0;
    if (differs && roomA !== roomB)
      soft = this.priceRoom(courseA, roomA, roomB) + this.priceRoom(courseB, roomB, roomA);
    if (shifts) {
      soft += this.leave(courseA, timeA) + this.enter(courseA, timeB);
      soft += this.leave(courseB, timeB) + this.enter(courseB, timeA);
    }
    if (hard < 0 || soft <= 0) {
      this.keep(a, timeB, roomB, hard, soft);
      this.keep(b, timeA, roomA, 0, 0);
    } else if (shifts) {
      this.undoTime(courseA, timeA, timeB);
      this.undoTime(courseB, timeB, timeA);
    }
  }

  /** What the course shares with `partner` (-1 for none), which goes the other way, cancels out. */
  private priceClashes(course: number, partner: number, from: number, to: number): number {
    const { times, teacherLoad, curriculumLoad, unavailable, member } = this;
    const { starts, items } = this.curricula;
    let hard = unavailable[course * times + to]! - unavailable[course * times + from]!;
    const teacher = this.teacherOf[course]!;
    if (partner < 0 || teacher !== this.teacherOf[partner]) {
      hard += teacherLoad[teacher * times + to]! - teacherLoad[teacher * times + from]! + 1;
    }
    for (let at = starts[course]!, end = starts[course + 1]!; at < end && hard <= this.hard; at++) {
      const curriculum = items[at]!;
      if (partner >= 0 && member[partner * this.curriculumCount + curriculum] === 1) continue;
      const row = curriculum * times;
      hard += +(curriculumLoad[row + to]! > 0) - +(curriculumLoad[row + from]! > 1);
    }
    return hard;
  }

  private priceRoom(course: number, from: number, to: number): number {
    const { standing, inRoom } = this;
    const row = course * this.rooms;
    return standing[row + to]! - standing[row + from]! + +(inRoom[row + to] === 0) - +(inRoom[row + from] === 1);
  }

  /** Counts a lecture in its day and its curricula, and gives the change of the soft penalty. */
  private enter(course: number, time: number): number {
    const { starts, items } = this.curricula;
    const newDay = this.onDay[course * this.days + this.dayOf[time]!]!++ === 0;
    let soft = newDay && this.daysUsed[course]!++ < this.minDays[course]! ? -MISSING_DAY : 0;
    for (let at = starts[course]!, end = starts[course + 1]!; at < end; at++) {
      const cell = items[at]! * this.times + time;
      soft += isolationOfOneMore(this.curriculumLoad, cell);
      this.curriculumLoad[cell]!++;
    }
    return soft;
  }

  private leave(course: number, time: number): number {
    const { starts, items } = this.curricula;
    const lostDay = --this.onDay[course * this.days + this.dayOf[time]!]! === 0;
    let soft = lostDay && --this.daysUsed[course]! < this.minDays[course]! ? MISSING_DAY : 0;
    for (let at = starts[course]!, end = starts[course + 1]!; at < end; at++) {
      const cell = items[at]! * this.times + time;
      this.curriculumLoad[cell]!--;
      soft -= isolationOfOneMore(this.curriculumLoad, cell);
    }
    return soft;
  }

  private undoTime(course: number, from: number, to: number): void {
    this.leave(course, to);
    this.enter(course, from);
  }

  private keep(lecture: number, time: number, room: number, hard: number, soft: number): void {
    const course = this.courseOf[lecture]!;
    const teacherRow = this.teacherOf[course]! * this.times;
    this.teacherLoad[teacherRow + this.timeOf[lecture]!]!--;
    this.teacherLoad[teacherRow + time]!++;
    this.inRoom[course * this.rooms + this.roomOf[lecture]!]!--;
    this.inRoom[course * this.rooms + room]!++;
    this.timeOf[lecture] = time;
    this.roomOf[lecture] = room;
    this.hard += hard;
    this.soft += soft;
  }
}

function isolationOfOneMore(load: Int32Array, cell: number): number {
  const before = load[cell - 1]!;
  const after = load[cell + 1]!;
  if (before + after === 0) return ISOLATED;
  if (load[cell]! > 0) return 0;
  return 0 - ISOLATED * ((load[cell - 2] === 0 ? before : 0) + (load[cell + 2] === 0 ? after : 0));
}

function toMatrix({ starts, items }: RowLists, width: number): Uint8Array {
  const matrix = new Uint8Array((starts.length - 1) * width);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (const item of items.subarray(starts[row], starts[row + 1])) matrix[row * width + item] = 1;
  }
  return matrix;
}
