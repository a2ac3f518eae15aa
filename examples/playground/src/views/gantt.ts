// A Gantt chart, with the use of each resource over time beneath it.
import { html, svg } from '../dom.js';
import { clickable, range } from './view.js';

const MOST_TICKS = 10;

export interface Interval {
  readonly start: number;
  readonly end: number;
}

export interface Bar extends Interval {
  readonly index: number;
  readonly name: string;
  readonly label: string;
  readonly hue: number;
  readonly pinned?: boolean | undefined;
}

export interface Lane {
  readonly label: string;
  readonly bars: readonly Bar[];
}

export interface Resource {
  readonly label: string;
  readonly capacity: number;
  readonly uses: readonly (Interval & { readonly amount: number })[];
  /** The attributes that make it clickable, if it is a row. */
  readonly handle?: ReturnType<typeof clickable>;
}

/** Puts each bar in the first lane that is free by then. */
export function packed(bars: readonly Bar[]): Lane[] {
  const lanes: Bar[][] = [];
  for (const bar of bars.toSorted((a, b) => a.start - b.start)) {
    if (!lanes.find((lane) => lane.at(-1)!.end <= bar.start)?.push(bar)) lanes.push([bar]);
  }
  return lanes.map((lane) => ({ label: '', bars: lane }));
}

/** Multiples of 1, 2 or 5 times a power of ten. */
function ticksUpTo(horizon: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(horizon / MOST_TICKS)));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * MOST_TICKS >= horizon)!;
  return range(Math.ceil(horizon / step)).map((tick) => tick * step);
}

function drawUse({ label, capacity, uses }: Resource, horizon: number) {
  const changes = new Map<number, number>();
  for (const { start, end, amount } of uses) {
    changes.set(start, (changes.get(start) ?? 0) + amount);
    changes.set(end, (changes.get(end) ?? 0) - amount);
  }
  let load = 0;
  const steps = [...changes].sort(([a], [b]) => a - b).map(([time, change]) => ({ time, load: (load += change) }));
  const peak = steps.reduce((most, step) => Math.max(most, step.load), 0);
  const top = 1.1 * Math.max(peak, capacity, 1);
  const areaUpTo = (limit: number) =>
    `M0 0${steps.map((step) => `H${step.time}V${-Math.min(step.load, limit)}`).join('')}`;
  const frame = { viewBox: `0 ${-top} ${horizon} ${top}`, preserveAspectRatio: 'none', class: 'use', role: 'img' };
  return svg(
    'svg',
    { ...frame, 'aria-label': `${label}: up to ${peak} of ${capacity}` },
    peak > capacity ? svg('path', { class: 'excess', d: areaUpTo(peak) }) : [],
    svg('path', { class: 'load', d: areaUpTo(capacity) }),
    svg('path', { class: 'capacity', d: `M0 ${-capacity}H${horizon}` }),
  );
}

/** The bars stand for rows of `table`. */
export function drawGantt(table: string, lanes: readonly Lane[], resources: readonly Resource[]): Element {
  const horizon = lanes.flatMap(({ bars }) => bars).reduce((latest, { end }) => Math.max(latest, end), 1);
  function drawBar({ index, name, label, hue, pinned, start, end }: Bar) {
    const length = (end - start) / horizon;
    const look = { class: 'tile filled', '--hue': hue, '--start': start / horizon, '--length': length };
    // A number that is cut off would read as another.
    const text = length > label.length / 90 ? label : '';
    return html('div', { ...clickable(table, index), ...look, 'aria-label': name, 'data-pinned': pinned }, text);
  }
  const ticks = ticksUpTo(horizon).map((time) => html('span', { '--start': time / horizon }, `${time}`));
  return html(
    'div',
    { class: 'gantt' },
    lanes.map(({ label, bars }) => [
      html('div', { class: 'tile name' }, label),
      html('div', { class: 'lane' }, bars.map(drawBar)),
    ]),
    html('div', { class: 'axis' }, ticks),
    resources.map((resource) => [
      html(
        'div',
        { ...resource.handle, class: 'tile name' },
        `${resource.label} `,
        html('small', {}, `of ${resource.capacity}`),
      ),
      drawUse(resource, horizon),
    ]),
  );
}
