// Task assignment: each employee works through a list, and is faster on a familiar customer's tasks.
import { defineModel, id, int, listVariable, matrix, max, ownerOf, previousIn, ref, refs, shadow } from 'plankiln';
import { createRandom, range } from '../generate/random.js';

const [MINOR, MAJOR, CRITICAL] = [0, 1, 2];

export const taskAssignment = defineModel(
  {
    skills: { id: id() },
    customers: { id: id() },
    types: { id: id(), minutes: int(), skills: refs('skills') },
    employees: { id: id(), skills: refs('skills'), slowness: matrix('customers', int()), tasks: listVariable('tasks') },
    tasks: {
      id: id(),
      type: ref('types'),
      customer: ref('customers'),
      priority: int(),
      ready: int(),
      employee: ownerOf('employees', 'tasks'),
      previous: previousIn('employees', 'tasks'),
      start: shadow(int()),
      end: shadow(int()),
    },
  },
  { score: { hard: 1, soft: 4 } },
)
  .shadows(() => ({
    tasks: {
      start: (task) => task.previous.end.orElse(0).max(task.ready),
      end: (task) => task.start.plus(task.type.minutes.times(task.employee.slowness.at(task.customer))),
    },
  }))
  .constraints(({ forEach }) => {
    const tasks = forEach('tasks');
    const withPriority = (priority: number) => tasks.filter((task) => task.priority.eq(priority));
    return {
      'Missing skill': tasks
        .flatten((task) => task.type.skills)
        .filter((task, skill) => task.employee.skills.contains(skill).not())
        .penalize('hard0'),
      'Critical tasks': withPriority(CRITICAL).penalize('soft0', (task) => task.end),
      Makespan: tasks.groupBy((task) => [task.employee, max(task.end)]).penalize('soft1', (_, end) => end.times(end)),
      'Major tasks': withPriority(MAJOR).penalize('soft2', (task) => task.end),
      'Minor tasks': withPriority(MINOR).penalize('soft3', (task) => task.end),
    };
  });

/** `size` tasks, and an employee for every 25. Someone has the skills for each type of task. */
export function generateTasks(size: number, seed: number) {
  const random = createRandom(seed);
  const skills = range(10);
  const customers = range(Math.ceil(size / 12));
  const employees = range(Math.ceil(size / 25)).map((employee) => ({
    id: employee,
    skills: random.shuffled(skills).slice(0, random.int(3, 6)),
    slowness: customers.map(() => random.int(1, 4)),
  }));
  const types = range(Math.ceil(size / 10)).map((type) => ({
    id: type,
    minutes: random.int(30, 90),
    skills: random.shuffled(random.pick(employees).skills).slice(0, random.int(1, 2)),
  }));
  const tasks = range(size).map((task) => ({
    id: task,
    type: random.pick(types).id,
    customer: random.pick(customers),
    priority: random.pick([MINOR, MINOR, MAJOR, MAJOR, CRITICAL]),
    ready: random.next() < 0.2 ? random.below(600) : 0,
  }));
  const rowsOf = (ids: number[]) => ids.map((each) => ({ id: each }));
  return { skills: rowsOf(skills), customers: rowsOf(customers), types, employees, tasks };
}
