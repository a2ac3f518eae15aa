// Makes an instance of the fleet model from a benchmark file, whose solutions are lines of routes.
import { ConfigError } from '../api.js';
import type { Instance, ReadOptions } from '../family.js';
import { checkRequest } from '../fleet/check.js';
import { isReload, roundTo, sumOf, type Fleet, type Task, type Vehicle } from '../fleet/fleet.js';
import type { FleetSchema } from '../fleet/model/draft.js';
import { buildModel } from '../fleet/model/index.js';
import { routesOf, withRoutes, type Routed } from '../fleet/report.js';
import type { FleetRequest } from '../fleet/request.js';
import { mapLegs } from '../fleet/rules.js';
import { unservedTasks, type Routes } from '../fleet/unserved.js';
import { joinLines, Scanner } from '../text/scanner.js';
import type { Point } from './distance.js';
import { routeLines } from './routes.js';

/** How a family's published costs measure an edge. */
export interface Convention {
  /** The length in the model, from the straight line. */
  readonly rounded: (length: number) => number;
  /** If true, costs are summed from the straight lines, to two places. */
  readonly isCostExact?: boolean;
}

export interface FleetFile {
  readonly name: string;
  readonly points: readonly Point[];
  /** Each stop and reload has the index of its point as its id. Travel time equals distance. */
  readonly request: Omit<FleetRequest, 'matrices'>;
}

export function refuseRounding(family: string, { rounding }: ReadOptions): void {
  if (rounding !== undefined)
    throw new ConfigError(`The ${family} family has a rounding of its own. Leave the option out.`);
}

export function fleetInstance({ name, points, request }: FleetFile, convention: Convention): Instance<FleetSchema> {
  const straight = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);
  const durations = points.map((from) => points.map((to) => convention.rounded(straight(from, to))));
  const fleet = checkRequest({ ...request, matrices: { plane: { durations } } });
  const { model, problem } = buildModel(fleet);
  const edge = (from = 0, to = 0) =>
    convention.isCostExact ? straight(points[from]!, points[to]!) : durations[from]![to]!;
  const cost = (solution: Routed) => {
    const routes = routesOf(fleet, solution);
    const driven = sumOf([...routes], ([vehicle, route]) => {
      const { fixed, perDrivingHour } = vehicle.costs;
      return fixed + (perDrivingHour / 3600) * sumOf(mapLegs(vehicle, route, edge), Number);
    });
    return roundTo(driven + sumOf(unservedTasks(fleet, routes), ({ prize = 0 }) => prize), 2);
  };
  return {
    name,
    model,
    problem,
    cost,
    write(solution) {
      const lines = [...routesOf(fleet, solution)].map(
        ([{ id }, route]) => `Route #${id}: ${route.map((task) => task.name).join(' ')}`,
      );
      return joinLines([...lines, `Cost ${cost(solution)}`]);
    },
    readSolution: (text, source) => withRoutes(fleet, problem, readFleetRoutes(new Scanner(text, source), fleet)),
  };
}

/** Route k is that of vehicle k. A depot within a route is a reload. */
function readFleetRoutes(scanner: Scanner, { vehicles, tasks }: Fleet): Routes {
  const byNumber = new Map(vehicles.map((vehicle) => [`${vehicle.id}`, vehicle]));
  const customers = new Map(tasks.filter((task) => !isReload(task)).map((task) => [`${task.id}`, task]));
  const reloads = tasks.filter(isReload);
  const [seen, used] = [new Map<string, Task>(), new Map<string, Vehicle>()];
  const routes = new Map<Vehicle, Task[]>();
  for (const { line, number, nodes } of routeLines(scanner, () => seen.size === customers.size)) {
    const vehicle = line.find(byNumber, `${number}`, 'vehicle');
    line.define(used, `${number}`, 'route', vehicle);
    const route = nodes.map((node) => {
      const spare = reloads.findIndex(({ name }) => name === node);
      if (spare >= 0) return reloads.splice(spare, 1)[0]!;
      if (tasks.some(({ name }) => name === node) && !customers.has(`${node}`)) {
        throw line.error(`the routes reload at ${node} more often than the model provides for.`);
      }
      const customer = line.find(customers, `${node}`, 'customer');
      line.define(seen, `${node}`, 'customer', customer);
      return customer;
    });
    routes.set(vehicle, route);
  }
  return routes;
}
