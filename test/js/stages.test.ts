import { expect, test } from 'vitest';
import { createEngine } from '../../src/js/engine.js';
import { defineModel, id, variable } from '../../src/model/index.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { loadProblem } from '../../src/problem/load.js';

test('pricing can stop after a stage, and a stage that saw only a rejected move keeps its penalty', () => {
  const node = modelNode(
    defineModel({ talks: { id: id(), hour: variable({ min: 0, max: 9 }) } }).constraints(
      ({ forEach, forEachPair }) => ({
        Clash: forEachPair('talks', (a, b) => a.hour.eq(b.hour)).penalize('hard'),
        Late: forEach('talks').penalize('soft', (talk) => talk.hour),
      }),
    ),
  );
  const data = loadProblem(node.schema, { talks: [1, 2].map((hour) => ({ id: hour, hour })) });
  const plan = buildPlan(node, data);
  const engine = createEngine(plan, encodeRecords(plan, data.initial));
  const { table, cell } = plan.variables[0];
  const after = (stages?: number) => (engine.propagate(stages), [...engine.penalties]);

  engine.write(table.first, cell, 9);
  expect(after()).toEqual([0, 11]);
  engine.rollback(0);
  engine.write(table.first, cell, 2);
  expect(after(1)).toEqual([1, 3]);
  expect(after(2)).toEqual([1, 4]);
  engine.rollback(0);
  expect(after()).toEqual([0, 3]);
});
