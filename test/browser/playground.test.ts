import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explain } from 'plankiln';
import { timetabling } from 'plankiln/problems';
import { build } from 'vite';
import { afterAll, expect, test, vi } from 'vitest';
import { folderWith, root } from '../cli/support.js';
import { PATIENCE } from '../package/support.js';
import { openFirefoxTab, openTab, serve, visit } from './support.js';

vi.setConfig(PATIENCE);

const site = join(root, 'examples/playground');
const MARKUP = '<img/src=x>';
const term = readFileSync(join(site, 'samples/term.ctt'), 'utf8').replaceAll('Algebra', MARKUP);

const data = process.env.PLANKILN_DATA;
const BRIEF = JSON.stringify({
  phases: [{ type: 'construction' }, { type: 'lateAcceptance', termination: { moves: 200 } }],
});

const outDir = mkdtempSync(join(tmpdir(), 'plankiln-'));
let built;
afterAll(() => rmSync(outDir, { recursive: true, force: true }));

const buildSite = () => (built ??= build({ root: site, logLevel: 'error', build: { outDir } }));

/** The built site in a tab, and what a user can do to it. With a `config`, the roster has been solved by it. */
async function openPlayground(context, { config, phone } = {}) {
  const page = await openTab(context);
  await buildSite();
  const devtools = await page.context().newCDPSession(page);
  if (phone) {
    await page.setViewportSize({ width: 390, height: 780 });
    await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  }
  const { complaints } = await visit(page, await serve(outDir));
  const see = (selector, text = '') => page.locator(selector, { hasText: text }).first().waitFor();
  const press = (name) => page.click(`button:text-is("${name}")`);
  // The board is redrawn as the plan improves, so its elements are found by position.
  const centreOf = (selector) =>
    page.evaluate((selector) => {
      const { x, y, width, height } = globalThis.document.querySelector(selector).getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    }, selector);
  const drop = async (...files) => {
    const dragged = { x: 200, y: 200, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await devtools.send('Input.dispatchDragEvent', { type, ...dragged });
  };
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  if (config) {
    await page.evaluate((text) => (globalThis.config.value = text), config);
    await press('Start over');
    await see('#status', 'Ended');
  }
  return { page, complaints, see, press, centreOf, drop, touch };
}

test('the built playground solves, explains, takes edits, races and saves', async (context) => {
  const { page, complaints, see, press, centreOf } = await openPlayground(context);
  const folder = folderWith({ 'term.ctt': term, 'cut.ctt': term.slice(0, 300) });
  const pointAt = async (selector) => {
    const { x, y } = await centreOf(selector);
    await page.mouse.move(x, y);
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

test('in Firefox the playground solves and draws a roster and routes', async (context) => {
  const page = await openFirefoxTab(context);
  await buildSite();
  const { complaints } = await visit(page, await serve(outDir));
  await page.waitForSelector('.roster td .filled');
  await page.click('button::-p-text(Routes)');
  await page.waitForSelector('.map .stops');
  await page.waitForSelector('#verdict::-p-text(Feasible)');
  expect(complaints).toEqual([]);
});

test('a finger scrolls, drags what it holds, and pins', async (context) => {
  const { page, complaints, see, press, centreOf, touch } = await openPlayground(context, {
    config: BRIEF,
    phone: true,
  });
  const tap = async (point) => {
    await touch('touchStart', point);
    await touch('touchEnd');
  };
  const solved = async (sample, name) => {
    await press(sample);
    await see('#name', name);
    await see('#status', 'Ended');
  };

  await solved('Routes', 'Deliveries');
  // The top stop has open ground above it.
  const stops = await page.locator('circle').evaluateAll((all) => all.map((stop) => stop.cy.baseVal.value));
  const stop = `[data-item="visits:${stops.indexOf(Math.min(...stops))}"]`;
  const { x, y } = await centreOf(stop);
  await tap({ x, y: y - 4 });
  await see(`${stop}.selected`);
  await tap(await centreOf('#pin'));
  await see(`${stop}[data-pinned]`);

  await solved('Timetable', 'Autumn term');
  const lecture = await page.locator('.timetable .tile').first().getAttribute('data-item');
  await touch('touchStart', await centreOf(`[data-item="${lecture}"]`));
  await see('.ghost');
  await touch('touchMove', await centreOf('[data-target="4 2 0"]'));
  await touch('touchEnd');
  await see(`[data-target="4 2 0"] [data-item="${lecture}"][data-pinned].selected`);
  await tap(await centreOf('#pin'));
  await see('#pin', /^Pin/);

  await touch('touchStart', await centreOf('.timetable .period'));
  for (const y of [300, 200]) await touch('touchMove', { x: 30, y });
  await touch('touchEnd');
  await expect.poll(() => page.evaluate(() => globalThis.scrollY)).toBeGreaterThan(0);
  expect(complaints).toEqual([]);
});

test('the keyboard reaches, changes and unpins a shift', async (context) => {
  const { page, see } = await openPlayground(context, { config: BRIEF });
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await page.focus('#download');
  await keys('Tab', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter');
  await see('#item', 'Nurse 2, Tue 2');
  await keys('Tab', 'Tab', 'Tab', 'Home', 'End');
  await see('[data-pinned].selected', 'N');
  await see('#status', 'Ended');
  await see('select:focus');
  await keys('Shift+Tab', 'Shift+Tab', 'Enter');
  await see('#pin', /^Pin/);
  await keys('Escape');
  await see('[aria-label^="Nurse 2, Tue 2"]:focus');
  expect(await page.isVisible('#inspector')).toBe(false);
});

test('schedules are drawn as Gantt charts, with resource use beneath', async (context) => {
  const { page, complaints, see, press, drop } = await openPlayground(context, { config: BRIEF });
  await press('Shop');
  await see('.gantt .name', 'Machine 8');
  // Two tasks of 3 and 2 days each need 2 of the 3 units, so they take turns.
  await drop(join(folderWith({ 'two.rcp': '2 1\n3\n3 2 0\n2 2 0\n' }), 'two.rcp'));
  await see('#score', '−5 soft');
  await see('.use[aria-label="Resource 1: up to 2 of 3"]');
  expect([await page.locator('.lane').count(), await page.locator('.lane .tile').count()]).toEqual([1, 2]);
  await page.click('[data-item="tasks:0"]');
  await see('#facts', '2 of resource 1');
  await press('Pin');
  await see('.lane [data-pinned]');
  expect(complaints).toEqual([]);
});

test('a dropped file is solved, or refused with the cause', async (context) => {
  const { page, complaints, see, drop } = await openPlayground(context, { config: BRIEF });
  const tour = `NAME: ${MARKUP}\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 4\n5\nEOF\n`;
  const cases = [
    ['wide.tsp', Buffer.from(`\ufeff${tour}`, 'utf16le'), '.plan', /<img.*2 stops, 1 route\b.*on a ring/s],
    ['shop', '2 2\n0 3 1 2\n1 4 0 1\n', '#score', '−6 soft'],
    ['many', `15001 9\n${'1 1\n'.repeat(15_001)}`, '#board', 'too large to draw'],
    [
      'solverConfig.xml',
      '<solver><solutionClass>a.B</solutionClass><termination><moveCountLimit>9</moveCountLimit></termination></solver>',
      '#validity',
      'Ignored: solver/solutionClass',
    ],
    ['empty', '', '#message', 'empty is empty'],
    ['binary', new Uint8Array([80, 75, 3, 4, 0, 0, 0, 0, 9, 1]), '#message', 'binary is not text'],
    ['huge', ' '.repeat(5_000_001), '#message', 'limit of 5 MB'],
    ['folder/notes', 'Some words', '#message', 'notes holds no problem'],
  ];
  const folder = folderWith(Object.fromEntries(cases));
  for (const [name, , selector, text] of cases) {
    await drop(join(folder, name));
    await see(selector, text);
  }
  await drop(join(folder, 'folder'));
  await see('#message', 'If it is a folder');
  await drop(join(folder, 'shop'), join(folder, 'many'));
  await see('#message', 'one file at a time');
  await page.keyboard.press('Escape');
  expect(await page.isVisible('#message')).toBe(false);
  expect(complaints).toEqual([]);
});

test('public routing and cloud files are drawn and solved', async (context) => {
  context.skip(!data, 'PLANKILN_DATA is not set');
  const { page, complaints, see, drop } = await openPlayground(context, { config: BRIEF });
  for (const [file, size] of [
    ['vrptw/C101.txt', '100 stops'],
    ['tsp/ulysses22.tsp', '21 stops, 1 route'],
    ['cloud/100computers-300processes.json', '300 processes'],
  ]) {
    await drop(join(data, file));
    await see('#size', size);
    await see('#status', 'Ended');
    // The last plan is on the page by the time the status says so.
    expect(await page.textContent('#verdict')).toBe('Feasible');
    await see('#board [data-item]');
  }
  expect(complaints).toEqual([]);
});
