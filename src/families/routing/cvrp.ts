import type { Family } from '../family.js';
import { baseName, Scanner } from '../text/scanner.js';
import { DELIVERY_KEYWORDS, deliveryTables, readDeliveries, type Deliveries } from './deliveries.js';
import { cvrpModel, type CvrpSchema } from './models.js';
import { NETWORK_KEYWORDS, readNetwork } from './network.js';
import { readRoutes, routeCost, writeRoutes } from './routes.js';
import { hasKeyword, isVariant, KeywordFile } from './tsplib.js';

/** Their files say EUC_2D like the others, but every value published for them is unrounded. */
const UNROUNDED_SETS = /^CMT|^(Golden|Li|[Tt]ai)[_-]?\d/;

/**
 * Capacitated vehicle routing, in VRPLIB's format.
 *
 * @example
 * const [{ model, problem }] = cvrp.read(text, { rounding: 'exact' });
 */
export const cvrp: Family<CvrpSchema> = {
  name: 'cvrp',
  detect: (text) =>
    hasKeyword(text, 'TYPE[ \\t]*:[ \\t]*[AD]?CVRP|DEMAND_SECTION') &&
    !hasKeyword(text, 'TYPE[ \\t]*:[ \\t]*C?VRPTW|TIME_WINDOW_SECTION') &&
    !isVariant(text),
  read(text, options = {}) {
    const file = new KeywordFile(new Scanner(text, options), 'cvrp', [
      ...NETWORK_KEYWORDS,
      ...DELIVERY_KEYWORDS,
      'DISTANCE',
    ]);
    if (file.get('TYPE')) file.choice('TYPE', ['CVRP', 'ACVRP', 'DCVRP']);
    const name = file.get('NAME')?.value || baseName(options, 'cvrp');
    const network = readNetwork(file, UNROUNDED_SETS.test(name) ? 'exact' : 'round', options);
    const deliveries = readDeliveries(file, network);
    const limits = { maxDuration: file.amount('DISTANCE'), serviceTime: file.amount('SERVICE_TIME') };
    const fleet = file.get('VEHICLES') && file.integer('VEHICLES', 1);
    const problem = deliveryTables(deliveries, fleet ?? ampleFleet(deliveries, limits));
    const cost = routeCost(network.distance);
    return [
      {
        name,
        model: cvrpModel({ ...network.distance, ...limits }),
        problem,
        cost,
        write: (solution, score) => writeRoutes(solution, cost(solution, score)),
        readSolution: (solutionText, source) =>
          readRoutes(new Scanner(solutionText, source), problem, fleet ?? Infinity),
      },
    ];
  },
};

/** A margin over the vehicles used by serving the customers in file order, which is a plan that fits. */
function ampleFleet(
  { network, depot, capacity, demands }: Deliveries,
  { maxDuration = Infinity, serviceTime = 0 },
): number {
  if (network.distance.metric === 'geo' && maxDuration < Infinity) return demands.length;
  const longest = (from: number, to: number) => {
    const [a, b] = [network.nodes[from]!, network.nodes[to]!];
    return a.distances?.[to] ?? Math.ceil(Math.hypot(a.x - b.x, a.y - b.y));
  };
  let vehicles = 1;
  let route = { load: 0, duration: 0, last: depot };
  demands.forEach((demand, node) => {
    if (node === depot) return;
    const done = () => route.duration + longest(route.last, node) + serviceTime;
    if (route.load + demand > capacity || done() + longest(node, depot) > maxDuration) {
      vehicles++;
      route = { load: 0, duration: 0, last: depot };
    }
    route = { load: route.load + demand, duration: done(), last: node };
  });
  return Math.ceil(vehicles * 1.1) + 2;
}
