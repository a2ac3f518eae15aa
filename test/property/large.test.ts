// Sizes at which the kernel leaves its small-case structures: it hashes keys, keeps trees, and fills tables on demand.
import { expect, test } from 'vitest';
import {
  consecutive,
  count,
  countDistinct,
  defineModel,
  id,
  int,
  max,
  min,
  overload,
  peakLoad,
  sum,
  variable,
} from '../../src/model/index.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { loadProblem } from '../../src/problem/load.js';
import { openBackend } from '../support/backends.js';
import { Random } from '../support/random.js';

const ROWS = 2100;

const model = defineModel({
  bays: { id: id(), x: int() },
  boats: { id: id(), x: int(), stay: int(), bay: variable('bays'), start: variable({ min: 0, max: 99_999 }) },
}).constraints(({ forEach, forEachPair, precompute }) => {
  const boats = forEach('boats');
  return {
    Way: boats.penalize('soft', (boat) => precompute([boat, boat.bay], (a, b) => a.x - b.x)),
    Overlap: forEachPair('boats', (a, b) =>
      a.start.lt(b.start.plus(b.stay)).and(b.start.lt(a.start.plus(a.stay))),
    ).penalize('hard'),
    Clash: boats
      .groupBy(({ bay, start }) => [bay, start, count()])
      .penalize('hard', (_bay, _start, boats) => boats.minus(1)),
    Last: boats
      .groupBy(({ bay, start }) => [bay, max(start), countDistinct(start)])
      .penalize('soft', (_, last, times) => last.times(times)),
    First: boats
      .groupBy(({ stay, start, x }) => [stay, min(start).where(start.gt(x)), min(start.plus(x))])
      .penalize('soft', (_, first, other) => first.orElse(7).plus(other)),
    Busiest: boats
      .groupBy(({ bay, start }) => [bay, sum(start)])
      .complement('bays')
      .groupBy((bay, total) => [max(total), min(total.minus(bay.x))])
      .penalize('soft', (most, least) => most.minus(least)),
    Quay: boats
      .groupBy(({ start, stay, x }) => [
        peakLoad(start, start.plus(stay), x),
        overload(start, start.plus(500), stay, 20),
      ])
      .penalize('soft', (peak, excess) => peak.plus(excess)),
    Runs: boats
      .groupBy(({ bay, start }) => [bay, consecutive(start)])
      .flatten((_, runs) => runs)
      .penalize('soft', (_bay, _runs, run) => run.length.times(run.count)),
    Handover: boats
      .ifNotExists(boats, (a, b) => a.bay.eq(b.bay).and(a.start.plus(a.stay).eq(b.start)))
      .penalize('soft'),
  };
});

test('the kernel and the JavaScript engine agree on thousands of rows', async () => {
  const random = new Random(1);
  const rows = (fields) => Array.from({ length: ROWS }, (_, id) => ({ id, x: random.int(0, 999), ...fields() }));
  const node = modelNode(model);
  const data = loadProblem(node.schema, { bays: rows(() => ({})), boats: rows(() => ({ stay: random.int(1, 5) })) });
  const plan = buildPlan(node, data);
  const open = async (backend) => (await openBackend(backend, plan, data, encodeRecords(plan, data.initial))).scorer;
  const scorers = [await open('js'), await open('wasm')];
  const [bay, start] = plan.variables;
  const penalties = () => scorers.map((scorer) => [...scorer.penalties]);
  for (let move = 0; move < 3000; move++) {
    // Crowding into a few bays and times makes tuples meet.
    const boat = bay.table.first + random.int(0, 300) * 6;
    const values = [random.int(-1, 3) * 500, random.pick([0, 99_900]) + random.int(0, 99)].map((value) =>
      Math.max(value, -1),
    );
    const isKept = random.chance(0.6);
    for (const scorer of scorers) {
      scorer.write(boat, bay.cell, values[0]);
      scorer.write(boat, start.cell, values[1]);
      scorer.propagate();
    }
    expect(penalties()[1], `move ${move}`).toEqual(penalties()[0]);
    for (const scorer of scorers) {
      if (isKept) scorer.commit();
      else scorer.rollback(0);
    }
  }
  expect(scorers.map((scorer) => [...scorer.fromScratch()])).toEqual(penalties());
  expect(Math.min(...penalties()[0])).toBeGreaterThan(0);
}, 600_000);
