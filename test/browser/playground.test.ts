import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { explain } from 'plankiln';
import { timetabling } from 'plankiln/problems';
import { build } from 'vite';
import { expect, test, vi } from 'vitest';
import { folderWith, root } from '../cli/support.js';
import { PATIENCE } from '../package/support.js';
import { openTab, serve, visit } from './support.js';

vi.setConfig(PATIENCE);

const site = join(root, 'examples/playground');
const MARKUP = '<img/src=x>';
const term = readFileSync(join(site, 'samples/term.ctt'), 'utf8').replaceAll('Algebra', MARKUP);

test('the built playground solves, explains, takes edits, races and saves', async (context) => {
  const page = await openTab(context);
  const folder = folderWith({ 'term.ctt': term, 'cut.ctt': term.slice(0, 300) });
  await build({ root: site, logLevel: 'error', build: { outDir: join(folder, 'site') } });
  const { complaints } = await visit(page, `${await serve(folder)}site/`);
  const see = (selector, text = '') => page.locator(selector, { hasText: text }).first().waitFor();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  // The board is redrawn as the plan improves, so its elements are found by position.
  const pointAt = async (selector) => {
    const { x, y } = await page.evaluate(
      (selector) => globalThis.document.querySelector(selector).getBoundingClientRect(),
      selector,
    );
    await page.mouse.move(x + 6, y + 6);
  };

  await see('.roster td .filled');
  await press('Routes');
  await see('.map .stops');

  await page.setInputFiles('#file', join(folder, 'cut.ctt'));
  await see('#message', /cut\.ctt:\d+: /);
  await page.click('summary');
  await page.fill('#config', '{ "weights": { "Capacty": 2 } }');
  await see('#validity.bad', 'Capacty');
  await page.fill('#config', '{ "termination": { "diminishedReturns": false } }');
  await see('#validity.muted', 'Valid');

  await page.setInputFiles('#file', join(folder, 'term.ctt'));
  await see('.timetable .tile', MARKUP);
  expect(await page.locator('main img').count()).toBe(0);

  // Mid-solve, two lectures of the first course are pinned into one room at one time. No plan can mend that.
  for (const lecture of [0, 1]) {
    await pointAt(`[data-item="lectures:${lecture}"]`);
    await page.mouse.down();
    await pointAt('[data-target="4 4 0"]');
    await page.mouse.up();
    await see('[data-target="4 4 0"] [data-pinned].selected');
  }
  await see('#breaks', 'Room clash');
  await see('#verdict', 'Infeasible');
  await press('Unpin');
  await see('#verdict', /^Feasible/);

  await press('Stop');
  await see('#status', 'Stopped');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
  const [{ model, readSolution }] = timetabling.read(term);
  const { score } = explain(model, readSolution(readFileSync(await download.path(), 'utf8')));
  expect(await page.textContent('#score')).toBe(`0 hard −${-score.soft} soft `);
  expect(score.feasible).toBe(true);

  await press('Race');
  await see('#lanes', 'times as many moves');
  expect(complaints).toEqual([]);
});
