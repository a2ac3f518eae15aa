// Random schemas with random data. The names are fixed, so that a failure reads easily; types, options and sizes vary.
import type { Random } from './random.js';
import { exported, type Term } from './term.js';

/** What the generator knows of a value. `size` bounds a number's magnitude, and `places` its decimal places. */
export type Type =
  | { kind: 'number'; size: number; places: number }
  | { kind: 'bool' | 'text' | 'instant' | 'opaque' }
  | { kind: 'row' | 'refs' | 'members'; table: string }
  | { kind: 'matrix'; table: string; size: number; places: number }
  | { kind: 'record'; fields: Record<string, Type> };

export interface Field {
  readonly declaration: Term;
  readonly type: Type;
  readonly changes?: boolean;
  /** The field's value in the data; undefined leaves it out. */
  readonly fill?: (row: Record<string, any>) => unknown;
}

export interface RandomProblem {
  readonly tables: Record<string, Record<string, Field>>;
  readonly data: Record<string, any>;
  readonly sizes: Record<string, number>;
}

export const number = (size: number, places = 0) => ({ kind: 'number', size, places }) as const;
export const rowOf = (table: string) => ({ kind: 'row', table }) as const;
export const BOOL = { kind: 'bool' } as const;
export const TEXTS = ['red', 'green', '__proto__', 'w0'];

/** Times lie in the days after this, over New York's change to summer time. */
const FIRST_INSTANT = Date.UTC(2024, 2, 9, 20);

export function randomProblem(random: Random, features: { lists: boolean }): RandomProblem {
  const sizes: Record<string, number> = {
    tags: random.int(1, 4),
    slots: random.int(1, 5),
    workers: random.int(1, 4),
    tasks: random.weighted([
      [1, random.int(0, 2)],
      [12, random.int(4, 8)],
      [1, random.int(12, 20)],
    ]),
    ...(features.lists && { vans: random.int(1, 3) }),
    parameters: 1,
  };
  const tables = randomTables(random, sizes, features.lists);
  const data: Record<string, any> = {};
  for (const [table, fields] of Object.entries(tables)) {
    const rows = Array.from({ length: sizes[table]! }, (_, index) => {
      const row: Record<string, any> = table === 'parameters' ? {} : { id: idOf(table, index) };
      for (const [name, field] of Object.entries(fields)) {
        const value = field.fill?.(row);
        if (value !== undefined) row[name] = value;
      }
      return row;
    });
    data[table] = table === 'parameters' ? rows[0] : rows;
  }
  if (features.lists) {
    for (const task of random.subset<any>(data.tasks, 0.85)) random.pick<any>(data.vans).route.push(task.id);
    for (const van of random.subset<any>(data.vans, 0.2)) van.settled = Math.min(1, van.route.length);
  }
  return { tables, data, sizes };
}

const idOf = (table: string, index: number) => (table === 'slots' ? index + 1 : `${table[0]}${index}`);

function randomTables(random: Random, sizes: Record<string, number>, lists: boolean): RandomProblem['tables'] {
  const idsOf = (table: string) => Array.from({ length: sizes[table]! }, (_, index) => idOf(table, index));
  const zone = random.pick(['America/New_York', 'Asia/Kathmandu', 'UTC']);
  const wide = random.chance(0.4);
  const fact = (declaration: Term, type: Type, fill?: Field['fill']): Field => ({ declaration, type, fill });
  const derived = (declaration: Term, type: Type): Field => ({ declaration, type, changes: true });

  // Large values come from a small pool, so that they are still equal or adjacent now and then.
  const numberPool = () => {
    const size = wide ? random.pick([5, 5, 300, 2e5, 2 ** 31, 5e9]) : 5;
    const low = random.chance(0.3) ? -size : 0;
    if (size === 5) return { size, draw: () => random.int(Math.max(low, -2), 4) };
    const pool = [low, random.int(low, size - 1), size - 1];
    return { size, draw: () => random.pick(pool) + random.int(0, 1) };
  };
  const numeric = (places: number) => (places === 0 ? exported('int') : exported('decimal', places));
  const amount = (places = 0) => {
    const { size, draw } = numberPool();
    const scale = 10 ** places;
    return fact(
      numeric(places),
      number(size + 1, places),
      () => (draw() * scale + random.pick([0, 0, 5 % scale])) / scale,
    );
  };
  const small = (min: number, max: number) =>
    fact(exported('int'), number(Math.max(-min, max)), () => random.int(min, max));
  const flag = () => fact(exported('bool'), BOOL, () => random.chance(0.5));
  const text = () => fact(exported('text'), { kind: 'text' }, () => random.pick(TEXTS));
  const instant = () =>
    fact(exported('instant', { zone }), { kind: 'instant' }, () => {
      const time = new Date(FIRST_INSTANT + random.int(0, 7) * 4 * 3_600_000 + random.pick([0, 0, 0, 90_500]));
      return random.chance(0.5) ? time : time.toISOString();
    });
  const ref = (table: string) => fact(exported('ref', table), rowOf(table), () => random.pick(idsOf(table)));
  const refs = (table: string, always: unknown[] = []) =>
    fact(exported('refs', table), { kind: 'refs', table }, () => [...random.subset(idsOf(table)), ...always]);
  const nullable = ({ declaration, type, fill }: Field) =>
    fact(exported('nullable', declaration), type, (row) => (random.chance(0.3) ? null : fill!(row)));
  const matrix = (table: string, places: number) => {
    const cell = amount(places);
    const { size } = cell.type as { size: number };
    const isSparse = random.chance(0.4);
    const type = isSparse ? exported('nullable', numeric(places)) : numeric(places);
    return fact(exported('matrix', table, type), { kind: 'matrix', table, size, places }, (row) => {
      const entries = idsOf(table).map((id) => [id, isSparse && random.chance(0.3) ? null : cell.fill!(row)] as const);
      return random.chance(0.5) ? Object.fromEntries(entries) : entries.map(([, value]) => value);
    });
  };
  const variable = (domain: unknown, type: Type, draw: NonNullable<Field['fill']>, among?: string): Field => ({
    ...derived(exported('variable', domain, { allowUnassigned: random.chance(0.3), among }), type),
    fill: (row) => (row.locked || random.chance(0.92) ? draw(row) : random.pick([null, undefined])),
  });
  const variableOver = (table: string) => variable(table, rowOf(table), () => random.pick(idsOf(table)));
  const range = () => {
    if (random.chance(0.3)) {
      return variable({ min: 'earliest', max: 'latest' }, number(7), (row) => random.int(row.earliest, row.latest));
    }
    if (random.chance(0.2)) return variable({ min: -3, max: 10, step: 3 }, number(10), () => 3 * random.int(-1, 3));
    const min = random.pick(wide ? [0, -3, 4e9] : [0, 1, -3]);
    const max = min + random.pick(wide ? [4, 1e6, 2e9] : [4, 7]);
    return variable({ min, max }, number(Math.max(-min, max)), () => min + random.int(0, 4));
  };
  const time = (): Field => {
    const at = (steps: number) => new Date(FIRST_INSTANT + steps * 4 * 3_600_000).toISOString();
    const declaration = exported('variable', exported('instant', { zone }), { min: at(0), max: at(7), step: 240 });
    return { ...derived(declaration, { kind: 'instant' }), fill: () => at(random.int(0, 7)) };
  };
  const maybe = (probability: number, fields: Record<string, Field>) => (random.chance(probability) ? fields : {});
  const id = fact(exported('id'), { kind: 'text' });
  const link = (name: string, type: Type) => derived(exported(name, 'vans', 'route'), type);
  const inverse = (name: string) => derived(exported('inverseOf', 'tasks', name), { kind: 'members', table: 'tasks' });
  const earlierTask = ({ id }: Record<string, any>) =>
    random.pick([null, ...idsOf('tasks').filter((other) => other < id)]);

  return {
    parameters: { limit: small(1, 3), rate: amount(1), strict: flag() },
    tags: { id, rank: amount() },
    slots: { id, day: small(0, 3), hour: amount(), opens: instant(), closes: instant(), later: nullable(ref('slots')) },
    workers: {
      id,
      team: text(),
      capacity: amount(),
      cost: amount(2),
      senior: flag(),
      skills: refs('tags'),
      away: refs('slots'),
      mentor: nullable(ref('workers')),
      travel: matrix('slots', random.pick([0, 1])),
      ...maybe(0.4, { home: variableOver('slots') }),
      ...maybe(0.15, { effort: variable({ min: 0, max: 3 }, number(3), () => random.int(0, 3)) }),
      ...maybe(0.3, { tasks: inverse('worker') }),
    },
    tasks: {
      id,
      load: amount(),
      bonus: nullable(amount(random.pick([0, 0, 1]))),
      label: nullable(text()),
      urgent: nullable(flag()),
      due: nullable(instant()),
      needs: refs('tags'),
      options: refs('workers', [idOf('workers', 0)]),
      place: ref('slots'),
      // Shadows follow it, and a cycle in the data would be refused.
      after: lists ? { ...nullable(ref('tasks')), fill: earlierTask } : nullable(ref('tasks')),
      earliest: small(-1, 2),
      latest: small(2, 7),
      ...maybe(0.3, {
        locked: fact(exported('pinned', ...random.subset(['worker'])), BOOL, () => random.chance(0.2) || undefined),
      }),
      worker: random.chance(0.3)
        ? variable('workers', rowOf('workers'), (row) => random.pick(row.options), 'options')
        : variableOver('workers'),
      ...maybe(lists ? 0.2 : 0.6, { slot: variableOver('slots') }),
      ...maybe(lists ? 0.2 : 0.5, { start: range() }),
      ...maybe(0.15, { when: time() }),
      ...(lists &&
        maybe(0.5, {
          waitsFor: fact(exported('refs', 'tasks'), { kind: 'refs', table: 'tasks' }, (row) =>
            random.subset(
              idsOf('tasks').filter((other) => other < row.id),
              0.3,
            ),
          ),
        })),
      ...maybe(0.2, { active: variable(exported('bool'), BOOL, () => random.chance(0.5)) }),
      ...maybe(sizes.tasks! > 0 ? (lists ? 0.3 : 0.15) : 0, {
        partner: variableOver('tasks'),
        ...(lists && { partners: inverse('partner') }),
      }),
      ...(lists && {
        ...maybe(0.4, {
          followers: fact(exported('inverseOf', 'tasks', 'after'), { kind: 'members', table: 'tasks' }),
        }),
        van: link('ownerOf', rowOf('vans')),
        previous: link('previousIn', rowOf('tasks')),
        next: link('nextIn', rowOf('tasks')),
        ...maybe(0.5, { position: link('indexIn', number(20)) }),
      }),
    },
    ...(lists && {
      vans: {
        id,
        depot: ref('slots'),
        capacity: amount(),
        settled: fact(exported('pinnedPrefix', 'route'), number(1)),
        route: {
          ...derived(exported('listVariable', 'tasks', { allowUnassigned: random.chance(0.4) }), {
            kind: 'members',
            table: 'tasks',
          }),
          fill: () => [],
        },
      },
    }),
  };
}
