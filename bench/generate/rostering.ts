import { createRandom, range } from './random.js';

const DAYS = 28;
const SHIFTS = [
  { id: 'E', minutes: 480, notFollowedBy: '' },
  { id: 'D', minutes: 480, notFollowedBy: 'E' },
  { id: 'L', minutes: 480, notFollowedBy: 'E|D' },
  { id: 'N', minutes: 600, notFollowedBy: 'E|D|L' },
];

/** `size` employees over four weeks. Contracts, days off and cover are drawn around a hidden roster that is legal. */
export function generateRostering(size: number, seed: number): string {
  const random = createRandom(seed);
  const staff = range(size).map((index) => {
    const types = SHIFTS.filter(({ id }) => id === 'D' || random.chance(0.75));
    const cycle: ((typeof SHIFTS)[number] | undefined)[] = [];
    while (cycle.length < DAYS + 7) {
      const shift = random.pick(types);
      cycle.push(...random.times(2, 5, () => shift), ...random.times(2, 3, () => undefined));
    }
    return { id: `P${index}`, types, plan: cycle.slice(random.below(7)).slice(0, DAYS) };
  });
  const contracts = staff.map(({ id, types, plan }) => {
    const most = (shift: (typeof SHIFTS)[number]) =>
      shift.id === 'N' ? Math.max(5, plan.filter((held) => held === shift).length) : DAYS;
    const caps = SHIFTS.map((shift) => `${shift.id}=${types.includes(shift) ? most(shift) : 0}`).join('|');
    const minutes = plan.reduce((total, shift) => total + (shift?.minutes ?? 0), 0);
    const weekends = range(DAYS / 7).filter((week) => plan[7 * week + 5] ?? plan[7 * week + 6]).length;
    return [id, caps, minutes + 480, minutes - 600, 5, 2, 2, Math.max(2, weekends)].join(',');
  });
  const daysOff = staff.map(({ id, plan }) =>
    [id, ...random.shuffled(range(DAYS).filter((day) => !plan[day])).slice(0, 2)].join(','),
  );
  const requests = (share: number) =>
    staff.flatMap(({ id, types }) =>
      random.subset(range(DAYS), share).map((day) => [id, day, random.pick(types).id, random.int(1, 3)].join(',')),
    );
  const cover = range(DAYS).flatMap((day) =>
    SHIFTS.map((shift) => {
      const working = staff.filter(({ plan }) => plan[day] === shift).length;
      return [day, shift.id, Math.max(0, working + random.int(-1, 1)), 100, 1].join(',');
    }),
  );
  const sections = {
    HORIZON: [DAYS],
    SHIFTS: SHIFTS.map(({ id, minutes, notFollowedBy }) => [id, minutes, notFollowedBy].join(',')),
    STAFF: contracts,
    DAYS_OFF: daysOff,
    SHIFT_ON_REQUESTS: requests(0.15),
    SHIFT_OFF_REQUESTS: requests(0.08),
    COVER: cover,
  };
  return Object.entries(sections)
    .map(([name, rows]) => `SECTION_${name}\n${rows.join('\n')}\n`)
    .join('\n');
}
