import { createRandom, range } from './random.js';

const DAYS = 5;
const PERIODS = 5;
const SLOTS = DAYS * PERIODS;

/** `size` courses. Teachers, curricula and unavailability are drawn around a hidden timetable with no clash. */
export function generateTimetabling(size: number, seed: number): string {
  const random = createRandom(seed);
  const slotLoads = range(SLOTS).map((slot) => ({ slot, lectures: 0 }));
  const courses = range(size).map((index) => {
    const quietest = random
      .shuffled(slotLoads)
      .sort((a, b) => a.lectures - b.lectures)
      .slice(0, random.int(2, 5));
    for (const load of quietest) load.lectures++;
    return {
      id: `c${index}`,
      slots: quietest.map(({ slot }) => slot),
      students: 15 + Math.floor(220 * random.next() ** 2),
      teacher: `t${index}`,
    };
  });
  type Course = (typeof courses)[number];
  const clash = (a: Course, b: Course) => a.slots.some((slot) => b.slots.includes(slot));
  const department = (index: number) => courses.slice(Math.max(0, index - 12), index + 12);

  for (let index = 1; index < size; index += 2) {
    const [a, b] = [courses[index - 1]!, courses[index]!];
    if (!clash(a, b) && random.chance(0.6)) b.teacher = a.teacher;
  }
  const curricula = range(Math.ceil(size * 0.6)).map(() => {
    const wanted = random.int(3, 6);
    const members: Course[] = [];
    for (const course of random.shuffled(department(random.below(size)))) {
      if (members.length < wanted && !members.some((member) => clash(member, course))) members.push(course);
    }
    return members.map(({ id }) => id);
  });
  const barred = courses.flatMap(({ id, slots }) => {
    const awayDays = random.subset(range(DAYS), 0.25);
    return range(SLOTS)
      .filter((slot) => awayDays.includes(Math.floor(slot / PERIODS)) && !slots.includes(slot))
      .map((slot) => `${id} ${Math.floor(slot / PERIODS)} ${slot % PERIODS}`);
  });
  const roomCount = Math.ceil(1.15 * Math.max(1, ...slotLoads.map(({ lectures }) => lectures)));
  const seats = range(roomCount).map((room) => 30 + Math.round(220 * ((room + 1) / roomCount) ** 2));
  return [
    `Name: generated-c${size}-s${seed}`,
    `Courses: ${size}`,
    `Rooms: ${roomCount}`,
    `Days: ${DAYS}`,
    `Periods_per_day: ${PERIODS}`,
    `Curricula: ${curricula.length}`,
    `Constraints: ${barred.length}`,
    '\nCOURSES:',
    ...courses.map(
      ({ id, teacher, slots, students }) =>
        `${id} ${teacher} ${slots.length} ${Math.min(4, slots.length - random.below(2))} ${students}`,
    ),
    '\nROOMS:',
    ...seats.map((capacity, room) => `r${room} ${capacity}`),
    '\nCURRICULA:',
    ...curricula.map((members, index) => `q${index} ${members.length} ${members.join(' ')}`),
    '\nUNAVAILABILITY_CONSTRAINTS:',
    ...barred,
    '\nEND.\n',
  ].join('\n');
}
