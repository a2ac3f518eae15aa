// How hot the searches of routes are. Temperatures are multiples of a typical worsening, which is measured as they go.
import { between } from '../runtime/arithmetic';
import { SCHEDULE } from '../search/schedule';
import * as tuned from './parameters';


@unmanaged
class Cooling {
  temperature: f64;
  /** The lower quartile of the cost of a move that makes things worse. */
  typicalCost: f64;
  samples: i32;
  elements: f64;
  iterations: f64;
  /** Whether this cycle has gone back to the best solution. */
  hasReturned: bool;
  /** The share of this cycle that went by before it began to cool. */
  startsAt: f64;
}

export const COOLING = changetype<Cooling>(memory.data(offsetof<Cooling>(), 8));

/** The schedule must have begun. Under a limit there is one cycle. */
export function beginRouteCooling(movable: i32): void {
  memory.fill(changetype<usize>(COOLING), 0, offsetof<Cooling>());
  COOLING.elements = movable;
  SCHEDULE.beginCycles(0, max(tuned.LEAST_CYCLE_ITERATIONS, tuned.FIRST_CYCLE_ITERATIONS_PER_ELEMENT * movable), 0, 1);
}

/** Steps towards the quartile, by less and less. */
export function sampleWorsening(cost: f64): void {
  const typical = COOLING.samples == 0 ? cost : COOLING.typicalCost;
  COOLING.samples += i32(COOLING.samples < tuned.WORSENINGS_FOLLOWED);
  const step = 1 + 3.0 / <f64>(COOLING.samples + 3);
  COOLING.typicalCost = cost > typical ? typical * step : typical / (step * step * step);
}

/**
 * Counts iterations and sets the temperature, which `scale` suits to the moves that are sampled. Returns true when the
 * search should go on from the best solution.
 */
export function coolRoutes(iterations: f64, scale: f64): bool {
  if (SCHEDULE.advance((COOLING.iterations += iterations))) {
    COOLING.hasReturned = false;
    COOLING.startsAt = 0;
  }
  const cooled = max(SCHEDULE.progress - COOLING.startsAt, 0) / (1 - COOLING.startsAt);
  const heat = SCHEDULE.isWarm && SCHEDULE.cycle == 0 ? tuned.HEAT_WHEN_WARM : 1;
  // Heat undoes what construction did well, so a search that has few iterations for each element starts cooler.
  const perElement = (COOLING.iterations - SCHEDULE.cycleStart) / max(SCHEDULE.progress, 1e-4) / COOLING.elements;
  const hottest = max(tuned.HOTTEST * heat * min(sqrt(perElement / tuned.AMPLE_ITERATIONS), tuned.MOST_EXTRA_HEAT), tuned.COLDEST);
  COOLING.temperature =
    COOLING.samples < tuned.FIRST_WORSENINGS
      ? 0
      : scale * COOLING.typicalCost * between(hottest, tuned.COLDEST, cooled);
  if (COOLING.hasReturned || cooled < tuned.RETURN_AT) return false;
  COOLING.hasReturned = true;
  return true;
}
