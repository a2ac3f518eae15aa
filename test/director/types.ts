// Checked by types.test.ts, and never run.
import { bool, createScoreDirector, defineModel, id, int, listVariable, shadow, variable } from '../../src/index.js';

const model = defineModel({
  vans: { id: id(), route: listVariable('visits'), used: variable(bool()) },
  visits: { id: id(), load: int(), start: shadow(int()), day: variable({ min: 0, max: 4 }) },
});
const director = createScoreDirector(model, { vans: [], visits: [] });

director.setVariable('visits', 'a', 'day', director.lookUp('visits', 'b').start);
director.setVariable('vans', { index: 0 }, 'used', true);
// @ts-expect-error a fact is no variable
director.setVariable('visits', 'a', 'load', 1);
// @ts-expect-error nor is a shadow
director.setVariable('visits', 'a', 'start', 1);
// @ts-expect-error a day is a number
director.setVariable('visits', 'a', 'day', 'monday');
// @ts-expect-error no such list
director.unassignElement('vans', 'used', 'a');
// @ts-expect-error a visit needs its load
director.add('visits', { id: 'c' });
// @ts-expect-error a move cannot change rows
director.doMove((inner) => inner.remove('visits', 'a'));

model.calculator(({ vans }, lookUp) => ({ soft: -lookUp('visits', vans[0]!.route[0]!).load }));
// @ts-expect-error a score has levels
model.calculator(() => 7);
model.incrementalCalculator(() => ({
  // @ts-expect-error a van has no load
  before: { vans: (van) => van.load },
  after: { visits: (visit) => visit.start },
  score: () => ({ hard: 0 }),
}));
