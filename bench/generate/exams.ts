// Examination timetabling by the main rules of ITC-2007 track 1, with a table of the exams that have students in common.
import { countDistinct, defineModel, id, int, ref, sum, variable } from 'plankiln';
import { createRandom, range } from './random.js';

export const WEIGHTS = { inARow: 7, inADay: 5, mixed: 10 };
/** Two exams of one student cost 1 if they are at most this many periods apart. */
export const SPREAD = 5;

const model = defineModel({
  periods: { id: id(), index: int(), day: int(), penalty: int() },
  rooms: { id: id(), seats: int(), penalty: int() },
  exams: { id: id(), duration: int(), size: int(), period: variable('periods'), room: variable('rooms') },
  links: { a: ref('exams'), b: ref('exams'), students: int() },
}).constraints(({ forEach }) => {
  const links = forEach('links');
  const apart = links.map(({ a, b, students }) => [
    a.period.index.minus(b.period.index).abs(),
    a.period.day.eq(b.period.day),
    students,
  ]);
  const sittings = forEach('exams').groupBy((exam) => [
    exam.room,
    exam.period,
    sum(exam.size),
    countDistinct(exam.duration),
  ]);
  return {
    Clash: links.filter(({ a, b }) => a.period.eq(b.period)).penalize('hard', ({ students }) => students),
    Seats: sittings.penalize('hard', (room, _, seats) => seats.minus(room.seats).max(0)),
    'Two in a row': apart
      .filter((gap, sameDay) => sameDay.and(gap.eq(1)))
      .penalize('soft', (_g, _s, students) => students.times(WEIGHTS.inARow)),
    'Two in a day': apart
      .filter((gap, sameDay) => sameDay.and(gap.gt(1)))
      .penalize('soft', (_g, _s, students) => students.times(WEIGHTS.inADay)),
    Spread: apart.filter((gap) => gap.gt(0).and(gap.lte(SPREAD))).penalize('soft', (_g, _s, students) => students),
    'Mixed durations': sittings.penalize('soft', (_r, _p, _s, durations) => durations.minus(1).times(WEIGHTS.mixed)),
    Unpopular: forEach('exams').penalize('soft', ({ room, period }) => room.penalty.plus(period.penalty)),
  };
});

/** With 600 exams, about as large and as dense as the competition's first instance. Students choose mostly within a faculty. */
export function generateExams(size: number, seed: number) {
  const random = createRandom(seed);
  const sizes = range(size).map(() => 0);
  const shared = new Map<number, number>();
  for (let student = 0; student < 13 * size; student++) {
    const faculty = random.below(size);
    const own = new Set(random.times(3, 5, () => (faculty + random.below(random.chance(0.015) ? size : 12)) % size));
    for (const a of own) {
      sizes[a]!++;
      for (const b of own) if (a < b) shared.set(a * size + b, (shared.get(a * size + b) ?? 0) + 1);
    }
  }
  const penalty = () => (random.chance(0.15) ? random.int(10, 50) : 0);
  const problem = {
    periods: range(54).map((id) => ({ id, index: id, day: Math.floor(id / 3), penalty: penalty() })),
    rooms: range(Math.ceil(size / 85)).map((id) => ({ id, seats: random.int(80, 260), penalty: penalty() })),
    exams: sizes.map((students, id) => ({ id, duration: 30 * random.int(3, 6), size: students })),
    links: [...shared].map(([pair, students]) => ({ a: Math.floor(pair / size), b: pair % size, students })),
  };
  return { model, problem };
}
