import {
  bool,
  defineModel,
  id,
  int,
  listVariable,
  ownerOf,
  pinned,
  pinnedPrefix,
  previousIn,
  ref,
  shadow,
  sum,
  text,
  variable,
} from '../../src/model/index.js';

export const cloud = defineModel({
  computers: { id: id(), cpu: int(), cost: int() },
  processes: { id: id(), cpu: int(), computer: variable('computers'), pinned: pinned() },
}).constraints(({ forEach }) => {
  const usage = forEach('processes').groupBy((process) => [process.computer, sum(process.cpu)]);
  return {
    Capacity: usage.penalize('hard', (computer, used) => used.minus(computer.cpu).max(0)),
    Cost: usage.penalize('soft', (computer) => computer.cost),
  };
});

/** Processes are given as id: [cpu, computer, pinned]. */
export function cloudOf(processes) {
  return {
    computers: [
      { id: 'small', cpu: 4, cost: 10 },
      { id: 'big', cpu: 8, cost: 40 },
    ],
    processes: Object.entries(processes).map(([id, [cpu, computer, pinned]]) => ({ id, cpu, computer, pinned })),
  };
}

export const school = defineModel({
  slots: { id: id(), early: bool() },
  rooms: { id: id(), seats: int() },
  courses: { id: id(), teacher: text(), students: int() },
  lectures: {
    id: id(),
    course: ref('courses'),
    slot: variable('slots'),
    room: variable('rooms'),
    keepRoom: pinned('room'),
  },
}).constraints(({ forEach, forEachPair, forEachUnassigned }) => ({
  'Room clash': forEachPair('lectures', (a, b) => a.slot.eq(b.slot).and(a.room.eq(b.room))).penalize('hard'),
  'Teacher clash': forEachPair('lectures', (a, b) =>
    a.slot.eq(b.slot).and(a.course.teacher.eq(b.course.teacher)),
  ).penalize('hard'),
  Seats: forEach('lectures').penalize('soft', ({ course, room }) => course.students.minus(room.seats).max(0)),
  Early: forEach('lectures')
    .filter(({ slot }) => slot.early)
    .reward('soft', 2),
  Unplanned: forEachUnassigned('lectures').penalize('soft', 100),
}));

/** Lectures are given as [course, slot, room, keepRoom], and get the ids 0 and up. */
export function schoolOf(...lectures) {
  return {
    slots: [
      { id: 'am', early: true },
      { id: 'pm', early: false },
    ],
    rooms: [
      { id: 'hall', seats: 50 },
      { id: 'lab', seats: 10 },
    ],
    courses: [
      { id: 'maths', teacher: 'Noether', students: 30 },
      { id: 'art', teacher: 'Kahlo', students: 5 },
    ],
    lectures: lectures.map(([course, slot, room, keepRoom], id) => ({ id, course, slot, room, keepRoom })),
  };
}

/** Visits lie along one road, which vans drive from 0. */
export const deliveryShadows = defineModel({
  vans: { id: id(), route: listVariable('visits'), done: pinnedPrefix('route'), closed: pinned() },
  visits: {
    id: id(),
    x: int(),
    due: int(),
    van: ownerOf('vans', 'route'),
    previous: previousIn('vans', 'route'),
    leg: shadow(int()),
    arrival: shadow(int()),
  },
}).shadows(() => ({
  visits: {
    leg: (visit) => visit.x.minus(visit.previous.x.orElse(0)).abs(),
    arrival: (visit) => visit.previous.arrival.orElse(0).plus(visit.leg),
  },
}));

export const delivery = deliveryShadows.constraints(({ forEach }) => ({
  Late: forEach('visits').penalize('hard', (visit) => visit.arrival.minus(visit.due).max(0)),
  Driving: forEach('visits').penalize('soft', (visit) => visit.leg),
}));

/** Visits are given as id: [x, due]. */
export function deliveryOf(vans, visits) {
  return { vans, visits: Object.entries(visits).map(([id, [x, due = 99]]) => ({ id, x, due })) };
}

export const plain = (value) => JSON.parse(JSON.stringify(value));
