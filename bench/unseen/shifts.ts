// Employee scheduling: the shifts are given, and each needs an employee.
import { count, defineModel, id, instant, loadBalance, ref, refs, text, variable } from 'plankiln';
import { createRandom, range } from '../generate/random.js';

const time = () => instant({ zone: 'UTC' });
const REST_MINUTES = 10 * 60;

export const employeeScheduling = defineModel({
  skills: { id: id() },
  employees: { id: id(), skills: refs('skills') },
  availabilities: { employee: ref('employees'), from: time(), to: time(), kind: text() },
  shifts: { id: id(), start: time(), end: time(), skill: ref('skills'), employee: variable('employees') },
}).constraints(({ forEach, forEachPair }) => {
  const shifts = forEach('shifts');
  const during = (kind: string) =>
    shifts
      .join('availabilities', (shift, period) =>
        shift.employee.eq(period.employee).and(shift.start.lt(period.to)).and(period.from.lt(shift.end)),
      )
      .filter((_, period) => period.kind.eq(kind))
      .map((shift, period) => [shift.start.max(period.from).minutesUntil(shift.end.min(period.to))]);
  return {
    Skill: shifts.filter(({ employee, skill }) => employee.skills.contains(skill).not()).penalize('hard', () => 480),
    Overlap: forEachPair('shifts', (a, b) =>
      a.employee.eq(b.employee).and(a.start.lt(b.end)).and(b.start.lt(a.end)),
    ).penalize('hard', (a, b) => a.start.max(b.start).minutesUntil(a.end.min(b.end))),
    Rest: forEachPair('shifts', (a, b) =>
      a.employee.eq(b.employee).and(a.end.lte(b.start)).and(a.end.minutesUntil(b.start).lt(REST_MINUTES)),
    ).penalize('hard', (a, b) => a.end.minutesUntil(b.start).minus(REST_MINUTES).abs()),
    'One a day': forEachPair('shifts', (a, b) =>
      a.employee.eq(b.employee).and(a.start.day().eq(b.start.day())),
    ).penalize('hard', () => 480),
    Unavailable: during('unavailable').penalize('hard', (minutes) => minutes),
    Undesired: during('undesired').penalize('soft', (minutes) => minutes),
    Desired: during('desired').reward('soft', (minutes) => minutes),
    Balance: shifts
      .groupBy((shift) => [shift.employee, count()])
      .complement('employees')
      .groupBy((_, worked) => [loadBalance(worked)])
      .penalize('soft', (unfairness) => unfairness.times(100)),
  };
});

const DAYS = 28;
const START_HOURS = [6, 6, 9, 14, 14, 22];

/** Four weeks for `size` employees, who each work about five days in seven. */
export function generateShifts(size: number, seed: number) {
  const random = createRandom(seed);
  const at = (day: number, hour: number) => new Date(Date.UTC(2025, 0, 6 + day, hour));
  const skills = range(6);
  const employees = range(size).map((employee) => ({
    id: employee,
    skills: random.shuffled(skills).slice(0, random.int(1, 3)),
  }));
  const availabilities = employees.flatMap((employee) =>
    range(DAYS)
      .filter(() => random.next() < 0.3)
      .map((day) => ({
        employee: employee.id,
        from: at(day, 0),
        to: at(day, 24),
        kind: random.pick(['unavailable', 'undesired', 'desired']),
      })),
  );
  const shifts = range(DAYS).flatMap((day) =>
    random
      .shuffled(employees)
      .slice(0, Math.ceil(0.7 * size))
      .map((employee, index) => {
        const hour = START_HOURS[index % START_HOURS.length]!;
        return {
          id: `${day}/${index}`,
          start: at(day, hour),
          end: at(day, hour + 8),
          skill: random.pick(employee.skills),
        };
      }),
  );
  return { skills: skills.map((skill) => ({ id: skill })), employees, availabilities, shifts };
}
