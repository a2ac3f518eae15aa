import { expect, test } from 'vitest';
import { readSolverConfig } from '../../src/xml/index.js';
import { runInBrowser } from '../browser/support.js';
import { parcelModel, parcels, project } from '../cli/support.js';

test('XML gives threads and partitioned search', () => {
  const { config } = readSolverConfig(`<solver><moveThreadCount>4</moveThreadCount><partitionedSearch>
    <solutionPartitionerClass>org.acme.ByRegion</solutionPartitionerClass>
    <runnablePartThreadLimit>2</runnablePartThreadLimit><constructionHeuristic/></partitionedSearch></solver>`);
  expect(config).toMatchObject({
    threads: 4,
    phases: [{ type: 'partitioned', partitioner: 'org.acme.ByRegion', threads: 2, phases: [{ type: 'construction' }] }],
  });
});

test('--threads shares a move limit, and worker names what it needs', () => {
  const { run } = project({ 'model.mjs': parcelModel, 'parcels.json': parcels });
  const { stdout, stderr } = run('solve parcels.json --model model.mjs --threads 2 --moves 9000 --json');
  expect([JSON.parse(stdout), stderr]).toMatchObject([{ score: '0hard/-11soft', moves: 9000 }, '']);
  expect(run('worker --model model.mjs')).toMatchObject({ status: 2, stderr: 'plankiln: worker needs --redis URL.\n' });
});

test('a page runs a job in Web Workers, and changes it', async (context) => {
  const script = `
    import { createSolverManager } from 'plankiln';
    ${parcelModel.replace('export default', 'const model =')}
    const warnings = [];
    console.warn = (text) => warnings.push(text);
    const manager = createSolverManager(model, { threads: 2, termination: { moves: 9000 } });
    const job = manager.solve(1, ${JSON.stringify(parcels)}, { daemon: true });
    await job.change({ type: 'update', table: 'parcels', id: 'light', fields: { weight: 9 } });
    while (job.status !== 'idle') await new Promise((resolve) => setTimeout(resolve, 5));
    await manager.close();
    export default [String((await job.result).score), job.stats.moves, warnings];`;
  expect(await runInBrowser(context, script)).toEqual(['0hard/-24soft', 9000, []]);
});
