import { describe, expect, test } from 'vitest';
import {
  checkProblem,
  createScoreDirector,
  defineModel,
  explain,
  id,
  int,
  inverseOf,
  listVariable,
  max,
  nullable,
  previousIn,
  ProblemError,
  ref,
  refs,
  shadow,
  solve,
  variable,
} from '../../src/index.js';

const shop = defineModel({
  machines: { id: id(), queue: listVariable('tasks') },
  links: { from: ref('tasks'), to: ref('tasks'), lag: int() },
  tasks: {
    id: id(),
    minutes: int(),
    incoming: inverseOf('links', 'to'),
    previous: previousIn('machines', 'queue'),
    start: shadow(int()),
    end: shadow(int()),
  },
})
  .shadows(() => ({
    tasks: {
      start: (task) =>
        task.incoming
          .max((link) => link.from.end.plus(link.lag))
          .orElse(0)
          .max(task.previous.end.orElse(0)),
      end: (task) => task.start.plus(task.minutes),
    },
  }))
  .constraints(({ forEach }) => ({
    Makespan: forEach('tasks')
      .groupBy((task) => [max(task.end)])
      .penalize('soft', (end) => end),
  }));

describe('predecessors in a table of links', () => {
  const tasks = Object.entries({ cut: 3, drill: 4, weld: 2, paint: 1 }).map(([id, minutes]) => ({ id, minutes }));
  const links = [
    { from: 'cut', to: 'weld', lag: 5 },
    { from: 'drill', to: 'weld', lag: 0 },
    { from: 'weld', to: 'paint', lag: 10 },
  ];
  const machines = [{ id: 'bench' }];

  test.each(['wasm', 'js'] as const)('the task with the longest lag goes first, on %s', async (backend) => {
    const { score, solution } = await solve(shop, { machines, tasks, links }, { backend, termination: { moves: 500 } });
    expect(score.soft).toBe(-(3 + 5 + 2 + 10 + 1));
    expect(solution.tasks.map(({ start }) => start)).toEqual([0, 3, 8, 20]);
    expect(solution.tasks.map(({ incoming }) => incoming)).toEqual([[], [], [0, 1], [2]]);
  });

  test('a cycle in the data is an error that lists its rows, and none that only lie behind it', async () => {
    const problem = { machines, tasks, links: [...links, { from: 'weld', to: 'drill', lag: 0 }] };
    const message = /^tasks\[1\] \(id "drill"\): start depends on itself.*: "drill" -> "weld" -> "drill"\.\n/;
    await expect(solve(shop, problem)).rejects.toThrow(message);
    expect(() => explain(shop, problem)).toThrow(ProblemError);
    expect(checkProblem(shop, problem)).toMatchObject([
      { path: ['tasks', 1], message: expect.stringMatching(message) },
    ]);
  });

  test('a row that waits for itself is a cycle, and a long one is cut short', () => {
    const ring = (length: number) => ({
      machines,
      tasks: Array.from({ length }, (_, id) => ({ id, minutes: 1 })),
      links: Array.from({ length }, (_, to) => ({ from: (to + 1) % length, to, lag: 0 })),
    });
    expect(() => explain(shop, ring(1))).toThrow('the next: 0 -> 0.');
    expect(() => explain(shop, ring(80))).toThrow('48 -> 49 -> (30 more) -> 0.');
  });

  test('5,000 tasks, of which every 500th waits for the 499 before it', async () => {
    const ids = Array.from({ length: 5000 }, (_, id) => id);
    const problem = {
      machines: [0, 1, 2, 3, 4].map((id) => ({ id, queue: ids.filter((task) => task % 5 === id) })),
      tasks: ids.map((id) => ({ id, minutes: 1 })),
      links: ids
        .map((from) => ({ from, to: from % 500 === 499 ? from + 1 : from - (from % 500) + 499, lag: 2 }))
        .slice(0, -1),
    };
    expect(explain(shop, problem).score.soft).toBe(-1048);
    const { score } = await solve(shop, problem, { termination: { moves: 200 }, assertions: 'step' });
    expect(score.feasible).toBe(true);
  });
});

describe('a sum that reads itself', () => {
  test('adds up a tree that the solver chooses', () => {
    const firm = defineModel({
      staff: {
        id: id(),
        pay: int(),
        boss: variable('staff', { allowUnassigned: true }),
        reports: inverseOf('staff', 'boss'),
        budget: shadow(int()),
        span: shadow(int()),
      },
    }).shadows(() => ({
      staff: {
        budget: (person) => person.reports.sum((report) => report.budget).plus(person.pay),
        span: (person) => person.reports.size(),
      },
    }));
    const staff = Array.from({ length: 100 }, (_, id) => ({ id, pay: 10, boss: id > 0 ? (id - 1) >> 1 : null }));
    const director = createScoreDirector(firm, { staff });
    expect(director.solution.staff[0]).toMatchObject({ budget: 1000, span: 2 });
  });

  test('adds up parts that several assemblies share', () => {
    const bill = defineModel({
      parts: {
        id: id(),
        price: variable({ min: 1, max: 5 }),
        needs: refs('parts'),
        usedIn: inverseOf('parts', 'needs'),
        cost: shadow(int()),
      },
    })
      .shadows(() => ({ parts: { cost: (part) => part.needs.sum((each) => each.cost).plus(part.price) } }))
      .constraints(({ forEach }) => ({
        Cost: forEach('parts')
          .filter((part) => part.usedIn.size().eq(0))
          .penalize('soft', (part) => part.cost),
      }));
    const leaves = Array.from({ length: 200 }, (_, id) => id);
    const parts = [
      ...leaves.map((id) => ({ id, price: 2, needs: [] })),
      { id: 'left', price: 1, needs: leaves },
      { id: 'right', price: 1, needs: leaves },
      { id: 'whole', price: 3, needs: ['left', 'right'] },
    ];
    expect(explain(bill, { parts }).score.soft).toBe(-(2 * 401 + 3));
  });
});

test('a constraint sends a fold over a set that changes to a shadow', () => {
  const model = defineModel({
    vans: { id: id(), route: listVariable('stops') },
    stops: { id: id(), load: nullable(int()) },
  }).constraints(({ forEach }) => ({
    Load: forEach('vans').penalize('soft', (van) => van.route.sum((stop) => stop.load)),
  }));
  expect(() => explain(model, { vans: [{ id: 1 }], stops: [] })).toThrow(
    /solver changes route. Keep the result in a shadow/,
  );
});
