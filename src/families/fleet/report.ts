// Turns a solution into routes with times, loads and costs.
import { ProblemError, type Id } from '../api.js';
import { countsDuration, roundTo, sumOf, type Fleet, type Task, type Vehicle } from './fleet.js';
import type { FleetReport, FleetRoute, FleetStep } from './request.js';
import { withoutSpareReloads, withSpareReloads } from './reloads.js';
import { measureLeg } from './roads.js';
import { brokenRules, loadsOf, mapLegs } from './rules.js';
import { timetableOf, timingsOf } from './timetable.js';
import { explainUnserved, unservedTasks, type Routes } from './unserved.js';

/** Rids a sum of costs of the noise of floating point. */
const COST_PLACES = 6;

export interface Routed {
  readonly vehicles: readonly { readonly id: Id; readonly route?: readonly Id[] }[];
}

/** The routes of the vehicles that are used, without their spare reloads. */
export function routesOf(fleet: Fleet, solution: Routed): Routes {
  const finder = <Item extends { id: Id }>(items: readonly Item[], what: string) => {
    const byId = new Map(items.map((item) => [item.id, item]));
    return (id: Id) => {
      const item = byId.get(id);
      if (item) return item;
      throw new ProblemError(`The solution has a ${what} ${JSON.stringify(id)}, but the request has none.`);
    };
  };
  const [vehicleOf, taskOf] = [finder(fleet.vehicles, 'vehicle'), finder(fleet.tasks, 'stop')];
  const routes = solution.vehicles.map(({ id, route = [] }) => {
    const vehicle = vehicleOf(id);
    return [vehicle, withoutSpareReloads(vehicle, route.map(taskOf))] as const;
  });
  return new Map(routes.filter(([, route]) => route.length > 0));
}

export function withRoutes<P extends Routed>(fleet: Fleet, problem: P, routes: Routes): P {
  const filled = withSpareReloads(
    fleet,
    fleet.vehicles.map((vehicle) => routes.get(vehicle) ?? []),
  );
  return {
    ...problem,
    vehicles: problem.vehicles.map((row, index) => ({ ...row, route: filled[index]!.map(({ id }) => id) })),
  };
}

/** By the matrix of costs. */
export const costOfLegs = ({ roads }: Fleet, vehicle: Vehicle, route: readonly Task[]): number =>
  sumOf(
    mapLegs(vehicle, route, (from, to) => measureLeg(roads, 'costs', vehicle, from, to)),
    Number,
  );

/** With `shortest`, stops start later than they could where that saves waiting. */
export function describeRoute(fleet: Fleet, vehicle: Vehicle, route: readonly Task[], shortest: boolean): FleetRoute {
  const { roads, dimensions } = fleet;
  const time = (seconds: number) => roundTo(seconds, fleet.timePlaces);
  const length = (metres: number) => roundTo(metres, roads.measures.distances.places);
  const timetable = timetableOf(fleet, vehicle, route, !shortest);
  const loads = Array.from({ length: dimensions }, (_, dimension) => loadsOf(fleet, vehicle, route, dimension));
  const distances = mapLegs(vehicle, route, (from, to) => measureLeg(roads, 'distances', vehicle, from, to));

  const steps: FleetStep[] = [];
  let [driving, distance] = [0, 0];
  type Known = Pick<FleetStep, 'kind' | 'id' | 'place' | 'arrival' | 'start' | 'end'> & Partial<FleetStep>;
  const add = (tasksDone: number, { kind, id, place, arrival, start, setup = 0, end, ...totals }: Known) =>
    steps.push({
      ...{
        kind,
        id,
        place,
        arrival,
        wait: time(start - arrival),
        start,
        setup,
        service: time(end - start - setup),
        end,
      },
      ...{ load: loads.map((load) => load[tasksDone]!), driving, distance, ...totals },
    });
  const { departure } = timetable;
  const origin = vehicle.start ?? route[0]!.place;
  add(0, { kind: 'start', id: null, place: origin, arrival: departure, start: departure, end: departure });
  timingsOf(timetable).forEach(({ breaks, driving: leg, arrival, start, setup, end }, at) => {
    for (const { rest, start, legEnd } of breaks) {
      const driven = Math.max(0, leg - Math.max(0, legEnd - start));
      add(at, {
        ...{ kind: 'break', id: rest.id, place: null, arrival: Math.min(start, legEnd), start },
        end: time(start + rest.duration),
        driving: time(driving + driven),
        distance: length(distance + (leg > 0 ? (distances[at]! * driven) / leg : 0)),
      });
    }
    [driving, distance] = [time(driving + leg), length(distance + distances[at]!)];
    const task = route[at];
    const times = { arrival, start, setup, end };
    if (!task) add(at, { kind: 'end', id: null, place: vehicle.end ?? route.at(-1)!.place, ...times });
    else add(at + 1, { kind: task.kind, id: task.name, place: task.place, ...times });
  });

  const { fixed, perHour, perDrivingHour, perServiceHour, perKm } = vehicle.costs;
  const duration = time(timetable.finish.end - departure);
  const work = sumOf(steps, ({ kind, setup, service }) => (kind === 'break' ? 0 : setup + service));
  const ofTime = (perHour * duration + perDrivingHour * driving + perServiceHour * work) / 3600;
  const cost = roundTo(fixed + ofTime + (perKm * distance) / 1000 + costOfLegs(fleet, vehicle, route), COST_PLACES);
  return {
    vehicle: vehicle.id,
    steps,
    duration,
    driving,
    distance,
    cost,
    broken: [...brokenRules(fleet, vehicle, route)],
  };
}

export function reportOf(fleet: Fleet, solution: Routed): FleetReport {
  const driven = routesOf(fleet, solution);
  const routes = [...driven].map(([vehicle, route]) => describeRoute(fleet, vehicle, route, countsDuration(vehicle)));
  const prizes = sumOf(unservedTasks(fleet, driven), ({ prize = 0 }) => prize);
  const cost = roundTo(sumOf(routes, (route) => route.cost) + prizes, COST_PLACES);
  return { routes, unserved: explainUnserved(fleet, driven), cost };
}
