import { expect, test } from 'vitest';
import { checkAgreement, seedsToRun } from '../support/agreement.js';
import { missingFrom, tagsIn } from '../support/coverage.js';
import { randomModel } from '../support/random-model.js';

const { seeds, isFullRun } = seedsToRun(100);
const planTags = new Set<string>();
const refused: number[] = [];

test.each(seeds)(
  'the kernel, the JavaScript engine and the naive evaluator agree on model %i',
  async (seed) => {
    const plan = await checkAgreement(randomModel(seed), ['js', 'wasm']);
    if (!plan) return void refused.push(seed);
    const changing = plan.stages.flatMap(({ nodes }) => nodes).filter((node) => node.changing);
    tagsIn(changing, ['kind', 'shape', 'operator', 'sendsSpans', 'sendsGaps'], planTags);
    const sides = changing.flatMap((node) => ('left' in node ? [node.left, node.right] : []));
    for (const { probes } of sides) {
      planTags.add(probes.length > 1 ? 'probes:several' : 'probes:one');
      for (const { keys, upTo, among } of probes)
        planTags.add(`probes:${among ? 'partners' : upTo ? 'range' : keys.length > 0 ? 'equal' : 'all'}`);
    }
    for (const node of changing) {
      if (node.kind === 'group' && node.aggregates.some(({ kind }) => kind === 'min' || kind === 'max'))
        planTags.add(node.member ? 'extremes:byMember' : 'extremes:inOrder');
    }
  },
  600_000,
);

test.runIf(isFullRun)('few models are refused as past a limit', () => {
  expect(refused.length, `refused: ${refused}`).toBeLessThan(seeds.length * 0.05);
});

test.runIf(isFullRun)('the plans use every operator, index shape, aggregate and expression', () => {
  const wanted = {
    kind: `source filter map expand concat join exists absent group runs ranges sink count sum distinct min max peakLoad overload
      read abs not select root member shared timeOff`,
    operator: 'add sub mul div rem min max eq ne lt le and or',
    shape: 'none cell list',
    probes: 'one several range equal all partners',
    extremes: 'byMember inOrder',
    sendsSpans: 'true',
    sendsGaps: 'true',
  };
  expect(missingFrom(planTags, wanted)).toEqual([]);
});

test.runIf(isFullRun)(
  'the models use every field, stream, collector, expression and score shape',
  () => {
    const wanted = {
      kind: `id number bool text instant ref refs matrix pin variable inverse table range
      forEach pair filter map join ifExists ifNotExists flatten spans groupBy concat complement
      parameters choose divide sqrt rescale calendar workingTime precompute fold member numbers simple hardSoft hardMediumSoft bendable`,
      rows: 'assigned unassigned all',
      name: 'count sum countDistinct min max loadBalance consecutive connectedRanges peakLoad overload',
      operator: `plus minus times remainder min max eq ne lt lte gt gte and or orElse contains containsAll intersects at
      abs not isNull size rank countIn through`,
      rounding: 'floor ceil round',
      part: 'day weekday hour minute toClock fromClock',
      sparse: 'true',
      step: '3 14400000',
      gaps: 'true false',
      allowUnassigned: 'true false',
      among: 'options',
    };
    const models = seeds.map((seed) => randomModel(seed).build().node);
    expect(missingFrom(tagsIn(models, Object.keys(wanted)), wanted)).toEqual([]);
  },
  600_000,
);
