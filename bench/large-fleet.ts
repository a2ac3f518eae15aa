// The time and memory up to a first feasible plan, for a fleet with a full matrix and two windows at each stop.
//   npm run bench:fleet -- [STOPS]
import { solve } from 'plankiln';
import { defineFleet } from 'plankiln/problems';
import { cpuTime, fail, positiveInteger, printHeading, printMachine, printRow } from './support.js';

const HOUR = 3600;
const STOPS_PER_VEHICLE = 10;

/** Places in a square of 40 km, driven at 40 km/h, with times in tenths of a second as OSRM gives them. */
function requestOf(stops: number) {
  let seed = 1;
  const below = (limit: number) => (limit * (seed = (seed * 48271) % 2147483647)) / 2147483647;
  const places = Array.from({ length: stops + 1 }, (_, at) => (at ? { x: below(40), y: below(40) } : { x: 20, y: 20 }));
  const window = (hour: number): [number, number] => [Math.floor(hour) * HOUR, (Math.floor(hour) + 1.5) * HOUR];
  const durations = places.map((from) =>
    places.map((to) => (from === to ? 0 : Math.round(600 + 900 * Math.hypot(from.x - to.x, from.y - to.y)) / 10)),
  );
  return {
    matrices: { car: { durations } },
    vehicles: Array.from({ length: Math.ceil(stops / STOPS_PER_VEHICLE) }, (_, id) => ({
      ...{ id, start: 0, end: 0, capacity: [60] },
      shift: [7 * HOUR, 18 * HOUR] as [number, number],
    })),
    stops: Array.from({ length: stops }, (_, id) => ({
      ...{ id, place: id + 1, service: 900, delivery: [Math.ceil(below(5))] },
      windows: [window(8 + below(4)), window(13 + below(3))],
    })),
  };
}

async function main(): Promise<void> {
  const stops = positiveInteger('stops', process.argv[2] ?? '2000');
  const request = requestOf(stops);
  const started = cpuTime();
  const { model, problem } = defineFleet(request);
  const { score } = await solve(model, problem, { phases: [{ type: 'construction' }] });
  const [time, peak] = [cpuTime() - started, process.resourceUsage().maxRSS / 1024];
  printMachine();
  printHeading('stops', 'CPU ms', 'peak MB of the process', 'score');
  printRow(stops, Math.round(time), Math.round(peak), `${score}`);
}

await main().catch(fail);
