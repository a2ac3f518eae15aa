// Decides whether a plan is one long round trip, which has a search of its own.
import { ZERO } from '../../plan/algebra.js';
import { distanceOf } from '../../plan/routes/neighbours.js';
import type { RoutePlan } from '../../plan/routes/plan.js';
import { hasEdges } from '../../plan/routes/sums.js';
import type { Kernel } from '../kernel.js';
import { neighboursIn } from './open.js';
import { guideLevelOf, hasRules } from './survey.js';

/** Ruins do as well on a shorter tour. */
const LEAST_ELEMENTS = 40;
/** Up to so many elements every pair is checked for symmetry, and beyond that all neighbours. */
const MOST_CHECKED = 1500;

/** The account of the edges, if order is all that can change and only they depend on it. */
export function tourAccountOf(kernel: Kernel, routes: RoutePlan): number | undefined {
  const { plan } = kernel;
  const { owners, optional } = plan.lists[routes.list]!;
  const [account, another] = routes.accounts.filter(({ toll }) => hasEdges(toll));
  const isPlain = !optional && !routes.curved && routes.clocks.length === 0 && !hasRules(plan);
  const isLong = owners.rows === 1 && kernel.freeElements(routes.list) >= LEAST_ELEMENTS;
  const isGuide = account?.level === guideLevelOf(plan, routes) && account.toll.inner !== ZERO;
  return isPlain && isLong && isGuide && !another ? routes.accounts.indexOf(account) : undefined;
}

export function isSymmetric(kernel: Kernel, routes: RoutePlan, account: number): boolean {
  const length = distanceOf({ ...routes, distance: routes.accounts[account]!.toll.inner });
  const { count, rows } = neighboursIn(kernel, routes.list)!;
  const elements = routes.to.max + 1;
  const agrees = (one: number, other: number) => length(one, other) === length(other, one);
  if (elements > MOST_CHECKED) return rows.every((other, at) => agrees(Math.floor(at / count), other));
  for (let one = 1; one < elements; one++) {
    for (let other = 0; other < one; other++) if (!agrees(one, other)) return false;
  }
  return true;
}
