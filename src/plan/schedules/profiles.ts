// Puts resources that the same tasks use into one profile, and their loads on the grid of the starts.
import { NONE } from '../../problem/dataset.js';
import { HORIZON, type Use } from './plan.js';
import type { Resource } from './resources.js';

export const RESOURCES_PER_PROFILE = 4;

interface Step {
  readonly from: number;
  readonly to: number;
  readonly load: number;
}

function shareProfiles(resources: readonly Resource[]): Resource[][] {
  const profiles: Resource[][] = [];
  for (const resource of resources) {
    const last = profiles.at(-1) ?? [];
    const shared = [...resource.changes.keys()].filter((mode) => last.some(({ changes }) => changes.has(mode)));
    if (last.length < RESOURCES_PER_PROFILE && 2 * shared.length > resource.changes.size) last.push(resource);
    else profiles.push([resource]);
  }
  return profiles;
}

/** The time from which the tasks' uses are counted. Any will do, and the earliest keeps most of them on the grid. */
function originOf({ changes }: Resource): number {
  let origin = Infinity;
  for (const [mode, own] of changes) if (mode !== NONE) for (const time of own.keys()) origin = Math.min(origin, time);
  return origin < Infinity ? origin : 0;
}

/** Rounded outwards, so that neighbours may share a cell of the grid. They cover all time. */
function stepsOf(changes: ReadonlyMap<number, number> | undefined, origin: number, scale: number): Step[] {
  const sorted = [...(changes ?? [])].filter(([, change]) => change !== 0).sort(([one], [other]) => one - other);
  const onGrid = (time: number, round: (value: number) => number) =>
    Math.min(Math.max(round((time - origin) / scale), -HORIZON / 2), HORIZON / 2);
  let load = 0;
  return [[-Infinity, 0] as const, ...sorted].map(([time, change], at) => ({
    from: onGrid(time, Math.floor),
    to: onGrid(sorted[at]?.[0] ?? Infinity, Math.ceil),
    load: (load += change),
  }));
}

/** Where steps share a cell, the highest counts. */
function usesOf(profile: number, lanes: readonly (readonly Step[])[]): Use[] {
  const times = [...new Set(lanes.flat().flatMap(({ from, to }) => [from, to]))].sort((one, other) => one - other);
  const cursors = lanes.map(() => 0);
  return times.slice(0, -1).flatMap((offset, at) => {
    const demands = lanes.map((steps, lane) => {
      while (steps[cursors[lane]!]!.to <= offset) cursors[lane]!++;
      let most = -Infinity;
      for (let next = cursors[lane]!; next < steps.length && steps[next]!.from <= offset; next++)
        most = Math.max(most, steps[next]!.load);
      return most;
    });
    return demands.some(Boolean) ? [{ profile, offset, length: times[at + 1]! - offset, demands }] : [];
  });
}

/** Gives each profile's capacities. `usesOfMode` is where the uses of a mode go, or those of NONE. */
export function fillProfiles(resources: readonly Resource[], usesOfMode: (mode: number) => Use[]): number[][] {
  return shareProfiles(resources).map((lanes, profile) => {
    const origins = lanes.map(originOf);
    for (const mode of new Set(lanes.flatMap(({ changes }) => [...changes.keys()]))) {
      const steps = lanes.map(({ changes, scale }, lane) => stepsOf(changes.get(mode), origins[lane]!, scale));
      for (const use of usesOf(profile, steps)) usesOfMode(mode).push(use);
    }
    return lanes.map(({ capacity }) => capacity);
  });
}
