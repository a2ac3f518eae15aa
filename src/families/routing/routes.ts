import type { Score } from '../api.js';
import { softCost } from '../cost.js';
import { quote } from '../text/line.js';
import { joinLines, type Scanner } from '../text/scanner.js';
import { tsplibLength, type Distance, type Point } from './distance.js';

type Id = string | number;

interface Routed {
  readonly places: readonly (Point & { readonly id: Id })[];
  readonly vehicles: readonly { readonly id: Id; readonly depot: Id; readonly route?: readonly Id[] }[];
  readonly visits: readonly { readonly id: Id; readonly place: Id }[];
}

/** The total distance. Where the score may differ from the published figures, it is summed afresh, to two places. */
export function routeCost(distance: Distance): (solution: Routed, score: Score) => number {
  const length =
    distance.metric === 'exact' ? (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y) : tsplibLength(distance);
  if (!length) return softCost;
  return ({ places, vehicles, visits }) => {
    const points = new Map(places.map((place) => [place.id, place]));
    const placeOf = new Map(visits.map(({ id, place }) => [id, place]));
    let total = 0;
    for (const { depot, route = [] } of vehicles) {
      const stops = [depot, ...route.map((visit) => placeOf.get(visit)!), depot].map((place) => points.get(place)!);
      stops.slice(1).forEach((to, from) => (total += length(stops[from]!, to)));
    }
    return Number(total.toFixed(2));
  };
}

export function writeRoutes({ vehicles }: Routed, cost: number): string {
  const routes = vehicles.map(({ route = [] }) => route).filter((route) => route.length > 0);
  return joinLines([...routes.map((route, index) => `Route #${index + 1}: ${route.join(' ')}`), `Cost ${cost}`]);
}

const ROUTE = /^Route\s*(?:#\s*)?(\d+)\s*:(.*)$/i;
const SUMMARY = /^(Cost|Time|Optimal)\b/i;
/** As in the files of the best known solutions to problems with time windows. */
const HEADER = /^((Instance( name)?|Name|Authors?|Date|Reference|Comment)\s*:|Solution\s*:?$)/i;

/** The routes that are not empty. Unless `isComplete` after them, the file must go on to its cost. */
export function* routeLines(scanner: Scanner, isComplete: () => boolean) {
  scanner.title((line) => ROUTE.test(line.text) || SUMMARY.test(line.text));
  while (scanner.nextIf(({ text }) => HEADER.test(text)));
  for (const line of scanner.lines(({ text }) => !SUMMARY.test(text))) {
    const [, number, stops] = ROUTE.exec(line.text) ?? [];
    if (stops === undefined) throw line.error(`expected "Route #1: 4 2 7" or "Cost", but found ${quote(line.text)}.`);
    const nodes = (stops.match(/\S+/g) ?? []).map((word) => line.integer(word, 'the customer'));
    if (nodes.length > 0) yield { line, number: Number(number), nodes };
  }
  if (!isComplete() || scanner.peek()) scanner.next('its "Cost" line, with customers left over');
  while (scanner.nextIf(({ text }) => SUMMARY.test(text)));
  scanner.expectEnd('the "Cost" line');
}

/** A customer on no route stays unassigned. A fleet grows to `maxRoutes` vehicles if the file needs them. */
export function readRoutes<P extends Routed>(scanner: Scanner, problem: P, maxRoutes: number): P {
  const customers = new Map(problem.visits.map(({ id }) => [String(id), id]));
  const seen = new Map<string, Id>();
  const routes: Id[][] = [];
  for (const { line, nodes } of routeLines(scanner, () => seen.size === customers.size)) {
    const route = nodes.map((node) => {
      const customer = line.find(customers, String(node), 'customer');
      line.define(seen, String(customer), 'customer', customer);
      return customer;
    });
    if (routes.push(route) > maxRoutes)
      throw line.error(`this is route ${routes.length}, but the fleet has ${maxRoutes} vehicles.`);
  }
  const vehicles = Array.from({ length: Math.max(routes.length, problem.vehicles.length) }, (_, index) => ({
    ...problem.vehicles[0]!,
    id: index + 1,
    route: routes[index] ?? [],
  }));
  return { ...problem, vehicles };
}
