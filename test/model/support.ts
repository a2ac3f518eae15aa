import {
  bool,
  decimal,
  defineModel,
  id,
  instant,
  int,
  inverseOf,
  matrix,
  nullable,
  refs,
  text,
  variable,
  type Builder,
  type Constraint,
  type SchemaOf,
} from '../../src/model/index.js';
import { modelNode } from '../../src/model/model.js';
import { naiveScore } from '../support/naive.js';

export const ward = defineModel({
  parameters: { limit: int(), strict: bool() },
  skills: { id: id() },
  nurses: {
    id: id(),
    team: text(),
    wage: decimal(2),
    skills: refs('skills'),
    friction: matrix('nurses', decimal(1)),
    shifts: inverseOf('shifts', 'nurse'),
  },
  shifts: {
    id: id(),
    day: int(),
    hours: int(),
    night: bool(),
    bonus: nullable(int()),
    needs: refs('skills'),
    start: instant({ zone: 'America/New_York' }),
    end: instant(),
    nurse: variable('nurses'),
  },
});

export type Rule = (builder: Builder<SchemaOf<typeof ward>>) => Constraint;

const shift = (id, day, hours, nurse, start, end, more = {}) => ({
  id,
  day,
  hours,
  nurse,
  start: `2024-03-${start}:00:00Z`,
  end: `2024-03-${end}:00:00Z`,
  night: false,
  needs: [],
  ...more,
});

/** Ann works days 1, 2, 2 and 5, Bob works day 1, Cy is idle, and one shift is open. */
const rota = {
  parameters: { limit: 20, strict: true },
  skills: [{ id: 'triage' }, { id: 'surgery' }],
  nurses: [
    { id: 'ann', team: 'red', wage: 20.5, skills: ['triage', 'surgery'], friction: [0, 1.5, 2] },
    { id: 'bob', team: 'red', wage: 18.25, skills: ['triage'], friction: [0.5, 0, 3] },
    { id: 'cy', team: 'blue', wage: 19, skills: [], friction: [1, 1, 0] },
  ],
  shifts: [
    shift(1, 1, 8, 'ann', '01T12', '01T20', { needs: ['triage'], bonus: 10 }),
    shift(2, 2, 6, 'ann', '02T12', '02T18'),
    shift(3, 2, 7, 'ann', '02T16', '02T23', { night: true, bonus: 5 }),
    shift(4, 5, 4, 'ann', '05T03', '05T07', { night: true }),
    shift(5, 1, 9, 'bob', '01T12', '01T21', { needs: ['triage', 'surgery'] }),
    shift(6, 3, 8, null, '03T12', '03T20'),
  ],
};

export const modelOf = (rule: Rule) => modelNode(ward.constraints((builder) => ({ Rule: rule(builder) })));
export const trace = (rule: Rule) => modelOf(rule).constraints[0];

/** What a rule adds to the score of the rota. */
export const total = (rule: Rule) => naiveScore(modelOf(rule), rota).constraints.get('Rule')!.total;
