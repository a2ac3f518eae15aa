import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSolverConfig } from '../../src/xml/index.js';
import { openTab, serve } from '../browser/support.js';
import { parcelModel, parcels, project, root } from '../cli/support.js';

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
  const tab = await openTab(context);
  const body = script.replaceAll("'plankiln'", "'/index.js'");
  await tab.route('**/index.html', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await tab.route('**/script.js', (route) => route.fulfill({ contentType: 'text/javascript', body }));
  await tab.goto(`${await serve(join(root, 'dist'))}index.html`);
  const outcome = await tab.evaluate(`import('/script.js').then((module) => module.default)`);
  expect(outcome).toEqual(['0hard/-24soft', 9000, []]);
});
