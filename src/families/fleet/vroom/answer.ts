// Writes routes as VROOM's answer.
import type { Entry } from '../../text/entry.js';
import { dueOf, roundTo, sumOf, type Fleet, type Task, type Vehicle } from '../fleet.js';
import { costOfLegs, describeRoute } from '../report.js';
import type { FleetRoute, FleetStep } from '../request.js';
import { explainUnserved, unservedTasks, type Routes } from '../unserved.js';
import type { VroomRequest } from './request.js';

/** VROOM's names, by the first word or the whole of a constraint's name. It has none for a leg with no road. */
const CAUSES: Readonly<Record<string, string>> = {
  Late: 'delay',
  Overtime: 'delay',
  Capacity: 'load',
  Stops: 'max_tasks',
  Skills: 'skills',
  'Pickup first': 'precedence',
  Undelivered: 'precedence',
  'Driving time': 'max_travel_time',
  Distance: 'max_distance',
  'No road': 'no_road',
};
const TOTALS = ['cost', 'setup', 'service', 'duration', 'waiting_time', 'priority'] as const;

const causesOf = (rules: readonly string[]) => [...new Set(rules.map((rule) => CAUSES[rule.replace(/ \d+$/, '')]!))];

const typeOf = (kind: FleetStep['kind']) => (kind === 'stop' ? 'job' : kind);

/** What an answer repeats of a task or a break. */
const labelsOf = (entry: Entry) =>
  Object.fromEntries(
    ['id', 'description', 'location', 'location_index'].map((key) => [key, entry.at(key).given?.value]),
  );

export class AnswerWriter {
  /** Times and costs are whole numbers, as VROOM's are, unless the request has finer ones. */
  private readonly places: number;
  private readonly hasDistances: boolean;
  private readonly isTimed: boolean;

  constructor(
    private readonly fleet: Fleet,
    private readonly source: VroomRequest,
  ) {
    this.places = fleet.givenPlaces;
    this.isTimed =
      fleet.tasks.some((task) => dueOf(task) < Infinity) ||
      fleet.vehicles.some(({ shift, breaks }) => shift[1] < Infinity || breaks.length > 0);
    this.hasDistances = fleet.vehicles.every(({ profile }) => fleet.roads.profiles.get(profile)!.distances);
  }

  cost(routes: Routes): number {
    return this.round(sumOf(this.routes(routes), ({ cost }) => cost));
  }

  answer(driven: Routes) {
    const routes = this.routes(driven);
    const reasons = explainUnserved(this.fleet, driven);
    const unassigned = unservedTasks(this.fleet, driven).map(({ id, kind }, index) => ({
      ...labelsOf(this.source.tasks.get(`${id}`)!),
      type: typeOf(kind),
      reason: reasons[index]!.reason,
      causes: causesOf(reasons[index]!.rules),
    }));
    const summary = {
      ...Object.fromEntries(TOTALS.map((key) => [key, this.round(sumOf(routes, (route) => route[key]))])),
      routes: routes.length,
      unassigned: unassigned.length,
      ...this.goods([...driven.values()].flat()),
      ...this.distance(sumOf(routes, ({ distance = 0 }) => distance)),
      violations: routes.flatMap(({ violations }) => violations),
    };
    return { code: 0, summary, unassigned, routes };
  }

  private routes(routes: Routes) {
    return [...routes].map(([vehicle, tasks]) => this.route(vehicle, tasks));
  }

  private route(vehicle: Vehicle, tasks: readonly Task[]) {
    const entry = this.source.vehicles[this.fleet.vehicles.indexOf(vehicle)]!;
    const route = describeRoute(this.fleet, vehicle, tasks, true);
    const steps = route.steps.map((step) => this.step(step, entry, tasks));
    const total = (key: 'setup' | 'service' | 'waiting_time') => this.round(sumOf(steps, (step) => step[key]));
    return {
      vehicle: vehicle.id,
      description: entry.at('description').given?.value,
      cost: this.routeCost(vehicle, tasks, route, entry),
      ...this.goods(tasks),
      setup: total('setup'),
      service: total('service'),
      duration: this.round(route.driving),
      waiting_time: total('waiting_time'),
      priority: sumOf(tasks, ({ priority }) => priority),
      ...this.distance(route.distance),
      steps,
      violations: causesOf(route.broken).map((cause) => ({ cause })),
    };
  }

  /** VROOM rounds the cost of travel, down if the request has no window, and apart from it rounds that of tasks down. */
  private routeCost(vehicle: Vehicle, tasks: readonly Task[], route: FleetRoute, entry: Entry): number {
    const { perDrivingHour, perServiceHour, perKm } = vehicle.costs;
    const ofDriving = (perDrivingHour * this.round(route.driving)) / 3600;
    const ofTravel = ofDriving + (perKm * route.distance) / 1000 + costOfLegs(this.fleet, vehicle, tasks);
    const ofTasks = (perServiceHour * sumOf(route.steps, ({ setup, service }) => setup + service)) / 3600;
    const down = (cost: number) => Math.floor(roundTo(cost * 10 ** this.places, 6)) / 10 ** this.places;
    const fixed = entry.at('costs').at('fixed').given?.number() ?? 0;
    return this.round(fixed + (this.isTimed ? this.round(ofTravel) : down(ofTravel)) + down(ofTasks));
  }

  private step(step: FleetStep, vehicle: Entry, tasks: readonly Task[]) {
    const arrival = this.round(step.arrival);
    return {
      type: typeOf(step.kind),
      ...this.labels(step, vehicle, tasks),
      setup: step.setup,
      service: step.service,
      waiting_time: this.round(this.round(step.start) - arrival),
      ...(this.fleet.dimensions > 0 && { load: step.load }),
      arrival,
      duration: this.round(step.driving),
      ...this.distance(step.distance),
      violations: [],
    };
  }

  private labels({ kind, id, place }: FleetStep, vehicle: Entry, tasks: readonly Task[]) {
    if (kind === 'break')
      return labelsOf(
        vehicle
          .at('breaks')
          .items()
          .find((rest) => rest.at('id').value === id)!,
      );
    if (kind !== 'start' && kind !== 'end') return labelsOf(this.source.tasks.get(`${id}`)!);
    const nearest = this.source.tasks.get(`${tasks.at(kind === 'start' ? 0 : -1)!.id}`)!;
    const location = vehicle.at(`${kind}_index`).given ? vehicle.at(kind) : nearest.at('location');
    return { location: location.given?.value, location_index: place };
  }

  private goods(tasks: readonly Task[]) {
    const { dimensions, loadPlaces } = this.fleet;
    const total = (key: 'delivery' | 'pickup', sign: number) =>
      Array.from({ length: dimensions }, (_, at) =>
        roundTo(
          sumOf(tasks, (task) => (task[key][at] ?? 0) + Math.max(0, sign * (task.shipped[at] ?? 0))),
          loadPlaces,
        ),
      );
    return dimensions > 0 && { delivery: total('delivery', -1), pickup: total('pickup', 1) };
  }

  private distance(metres: number): { distance?: number } {
    return this.hasDistances ? { distance: roundTo(metres, this.fleet.roads.measures.distances.places) } : {};
  }

  private round(value: number): number {
    return roundTo(value, this.places);
  }
}
