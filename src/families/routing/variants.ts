// The variants of VRPLIB in PyVRP's dialect. They share their keywords, and differ in how published costs are rounded.
import type { Family, ReadOptions } from '../family.js';
import { roundTo } from '../fleet/fleet.js';
import type { FleetSchema } from '../fleet/model/draft.js';
import type { FleetVehicle } from '../fleet/request.js';
import { MAX_CELLS } from '../text/limits.js';
import type { Line } from '../text/line.js';
import { baseName, Scanner } from '../text/scanner.js';
import { DELIVERY_KEYWORDS } from './deliveries.js';
import { fleetInstance, refuseRounding, type Convention, type FleetFile } from './fleet-instance.js';
import { readTime, windowOf } from './times.js';
import { hasKeyword, KeywordFile } from './tsplib.js';

const KEYWORDS = [
  ...DELIVERY_KEYWORDS,
  ...['EDGE_WEIGHT_TYPE', 'NODE_COORD_SECTION', 'VEHICLES_MAX_DURATION'],
  ...['TIME_WINDOW_SECTION', 'SERVICE_TIME_SECTION', 'RELEASE_TIME_SECTION', 'PRIZE_SECTION', 'CAPACITY_SECTION'],
  ...['VEHICLES_DEPOT_SECTION', 'VEHICLES_RELOAD_DEPOT_SECTION'],
  ...['VEHICLES_FIXED_COST_SECTION', 'VEHICLES_UNIT_DISTANCE_COST_SECTION'],
];
/** The files hold a vehicle's costs in hundredths. */
const COST_UNIT = 100;

/** `unit` multiplies lengths, times and prizes. */
function variant(name: string, unit: number, { rounded, isCostExact = false }: Convention): Family<FleetSchema> {
  return {
    name,
    detect: (text) => hasKeyword(text, `TYPE[ \\t]*:[ \\t]*${name}`),
    read(text, options = {}) {
      refuseRounding(name, options);
      const file = new KeywordFile(new Scanner(text, options), name, KEYWORDS);
      if (file.get('TYPE')) file.choice('TYPE', [name.toUpperCase()]);
      return [
        fleetInstance(readVariant(file, name, unit, options), {
          rounded: (length) => rounded(unit * length),
          isCostExact,
        }),
      ];
    },
  };
}

/** A fleet of vehicles that differ in capacity and costs. */
export const hfvrp = /* @__PURE__ */ variant('hfvrp', 1, {
  rounded: (length) => roundTo(length, 3),
  isCostExact: true,
});
/** Several depots, with time windows and a limit on duration. Costs are in thousandths. */
export const mdvrptw = /* @__PURE__ */ variant('mdvrptw', 1000, { rounded: (length) => Math.round(length) });
/** Customers with time windows, who may be skipped at the cost of their prizes. Costs are in tenths. */
export const pcvrptw = /* @__PURE__ */ variant('pcvrptw', 10, { rounded: (length) => Math.floor(length) });
/** Several trips for each vehicle, with time windows and release times. Costs are in tenths. */
export const mtvrptwr = /* @__PURE__ */ variant('mtvrptwr', 10, { rounded: (length) => Math.floor(length) });

function readVariant(file: KeywordFile, family: string, unit: number, options: ReadOptions): FleetFile {
  file.choice('EDGE_WEIGHT_TYPE', ['EUC_2D']);
  file.require('DIMENSION').line.limit(file.dimension ** 2, 'distances', MAX_CELLS);
  const points = file.perNode('NODE_COORD_SECTION', ['x', 'y'], 'real', true).map(({ values: [x, y] }) => ({ x, y }));
  const demands = file.perNode('DEMAND_SECTION', ['the demand'], 'integer');
  const depots = file.nodeList('DEPOT_SECTION');
  if (depots.length === 0) throw file.require('DEPOT_SECTION').line.error('DEPOT_SECTION lists no depot.');

  const section = (keyword: string, names: readonly string[]) =>
    file.get(keyword) && file.perNode(keyword, names, 'amount');
  const timesOf = (keyword: string, what: string) =>
    section(keyword, [what])?.map(({ line }) => readTime(line, line.words[1], what, unit));
  const windows = section('TIME_WINDOW_SECTION', ['the ready time', 'the due time'])?.map(({ line }) =>
    windowOf(line, line.words[1], line.words[2], unit),
  );
  const common = (keyword: string) => {
    const entry = file.get(keyword);
    return entry && readTime(entry.line, entry.value, keyword, unit);
  };
  file.refuseBoth('SERVICE_TIME', 'SERVICE_TIME_SECTION');
  const services = timesOf('SERVICE_TIME_SECTION', 'the service time');
  if (depots.some((depot) => services?.[depot])) {
    throw file
      .require('SERVICE_TIME_SECTION')
      .line.error(`the ${family} family does not support a service time at a depot.`);
  }
  const [releases, prizes] = [
    timesOf('RELEASE_TIME_SECTION', 'the release time'),
    timesOf('PRIZE_SECTION', 'the prize'),
  ];
  const stops = points.flatMap((_, node) =>
    depots.includes(node)
      ? []
      : {
          id: node,
          place: node,
          delivery: demands[node]!.values[0],
          service: services?.[node] ?? common('SERVICE_TIME') ?? 0,
          release: releases?.[node] ?? 0,
          ...(windows && { windows: [windows[node]!] }),
          ...(prizes ? { prize: prizes[node]! } : { required: true }),
        },
  );

  const maxDuration = common('VEHICLES_MAX_DURATION');
  const vehicles = readVehicles(file, depots, unit).map((vehicle) => ({
    ...vehicle,
    ...(windows && { shift: windows[vehicle.start!]! }),
    ...(maxDuration !== undefined && { maxDuration }),
  }));
  const reloads = [...new Set(vehicles.flatMap(({ skills }) => skills!))].map((depot) => ({
    id: depot,
    place: Number(depot),
    skills: [depot],
  }));
  return { name: file.get('NAME')?.value || baseName(options, family), points, request: { vehicles, stops, reloads } };
}

/** A vehicle that may reload has its depot as a skill. */
function readVehicles(file: KeywordFile, depots: readonly number[], unit: number): FleetVehicle[] {
  const count = file.get('VEHICLES')?.line.limit(file.integer('VEHICLES', 1), 'vehicles') ?? file.dimension;
  const depotOf = (line: Line, word: string) => {
    const depot = file.nodes.indexOf(line.integer(word, 'the depot'));
    if (!depots.includes(depot)) throw line.error(`node ${word} is not in DEPOT_SECTION.`);
    return depot;
  };
  const costs = (keyword: string, what: string) =>
    file.perVehicle(keyword, count, what, (line, word) => line.integer(word, what));
  file.refuseBoth('CAPACITY', 'CAPACITY_SECTION');
  const capacities = costs('CAPACITY_SECTION', 'the capacity');
  const fixed = costs('VEHICLES_FIXED_COST_SECTION', 'the fixed cost');
  const rates = costs('VEHICLES_UNIT_DISTANCE_COST_SECTION', 'the cost of distance');
  if (depots.length > 1) file.require('VEHICLES_DEPOT_SECTION');
  const homes = file.perVehicle('VEHICLES_DEPOT_SECTION', count, 'the depot', depotOf);
  const homeOf = (vehicle: number) => homes?.[vehicle] ?? depots[0]!;
  const reloads = file.perVehicle('VEHICLES_RELOAD_DEPOT_SECTION', count, 'the depot', (line, word, vehicle) => {
    if (depotOf(line, word) === homeOf(vehicle)) return homeOf(vehicle);
    throw line.error(`vehicle ${vehicle + 1} reloads at node ${word}, but only its own depot is supported.`);
  });
  return Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    start: homeOf(index),
    end: homeOf(index),
    capacity: capacities?.[index] ?? file.integer('CAPACITY', 1),
    skills: reloads ? [reloads[index]!] : [],
    costs: {
      fixed: (unit * (fixed?.[index] ?? 0)) / COST_UNIT,
      perDrivingHour: (3600 * (rates?.[index] ?? COST_UNIT)) / COST_UNIT,
    },
  }));
}
