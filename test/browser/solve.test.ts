import { expect, test } from 'vitest';
import { parcelModel, parcels } from '../cli/support.js';
import { runInBrowser } from './support.js';

test('a page solves a model, its timers keep firing, and a signal stops the search', async (context) => {
  const script = `
    import { solve } from 'plankiln';
    ${parcelModel.replace('export default', 'const model =')}
    const problem = ${JSON.stringify(parcels)};
    const limited = await solve(model, problem, { termination: { moves: 10000 } });

    const controller = new AbortController();
    let ticks = 0;
    const onBest = () => setInterval(() => ++ticks === 5 && controller.abort(), 10);
    const stopped = await solve(model, problem, { termination: { time: '30s' }, signal: controller.signal, onBest });

    export default {
      score: String(limited.score),
      vans: limited.solution.parcels.map((parcel) => parcel.van),
      stopped: [stopped.reason, stopped.score.feasible],
    };`;
  expect(await runInBrowser(context, script)).toEqual({
    score: '0hard/-11soft',
    vans: ['cheap', 'dear'],
    stopped: ['aborted', true],
  });
});
