// How hot the searches of routes are. Temperatures are multiples of a typical worsening, which is measured as they go.
import { between } from '../runtime/arithmetic';
import { randomFraction } from '../runtime/random';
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
  restarts: bool;
  leastSubsidy: f64;
  /** Whether this cycle has gone back to the best solution. */
  hasReturned: bool;

  /**
   * A cooling that is slower than its elements need gains nothing, so a long cycle has several. The one in hand began at
   * this share of the cycle and at this iteration, takes at most so many, and has come so far.
   */
  startsAt: f64;
  firstIteration: f64;
  length: f64;
  progress: f64;
  /** Factors on its first temperature, and on what a route is subsidised by. */
  heat: f64;
  subsidy: f64;

  begin(length: f64, heat: f64, subsidy: f64): void {
    this.startsAt = SCHEDULE.progress;
    this.firstIteration = this.iterations;
    this.length = length;
    this.heat = heat;
    this.subsidy = subsidy;
  }

  beginFirst(): void {
    const isWarm = SCHEDULE.isWarm && SCHEDULE.cycle == 0;
    const length = this.restarts && !isWarm ? tuned.ENOUGH_ITERATIONS * this.elements : Infinity;
    this.hasReturned = false;
    this.begin(length, isWarm ? tuned.HEAT_WHEN_WARM : 1, isWarm ? 0 : this.leastSubsidy);
  }

  /** Each is heated otherwise, to end somewhere else. Returns true for the last, which takes the rest of the cycle. */
  beginNext(): bool {
    const spent = SCHEDULE.progress - this.startsAt;
    const isLast = SCHEDULE.progress + tuned.COOLING_GROWTH * spent > tuned.LAST_COOLING_AT;
    const heat = between(1, tuned.MOST_EXTRA_HEAT, randomFraction());
    if (isLast) this.begin(Infinity, tuned.LAST_HEAT, 0);
    else
      this.begin(
        tuned.COOLING_GROWTH * this.length,
        heat,
        max(randomFraction() * tuned.MOST_SUBSIDY, this.leastSubsidy),
      );
    return isLast;
  }
}

export const COOLING = changetype<Cooling>(memory.data(offsetof<Cooling>(), 8));

/** The schedule must have begun. Under a limit there is one cycle. */
export function beginRouteCooling(movable: i32, restarts: bool, isOptional: bool): void {
  memory.fill(changetype<usize>(COOLING), 0, offsetof<Cooling>());
  COOLING.elements = movable;
  SCHEDULE.beginCycles(0, max(tuned.LEAST_CYCLE_ITERATIONS, tuned.FIRST_CYCLE_ITERATIONS_PER_ELEMENT * movable), 0, 1);
  COOLING.restarts = restarts;
  COOLING.leastSubsidy = f64(isOptional);
  COOLING.beginFirst();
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
  if (SCHEDULE.advance((COOLING.iterations += iterations))) COOLING.beginFirst();
  const returns = COOLING.iterations - COOLING.firstIteration >= COOLING.length && COOLING.beginNext();
  const done = COOLING.iterations - COOLING.firstIteration;
  const cooled = max(done / COOLING.length, (SCHEDULE.progress - COOLING.startsAt) / max(1 - COOLING.startsAt, 1e-9));
  COOLING.progress = cooled;
  // Heat undoes what construction did well, so a search that has few iterations for each element starts cooler.
  const perElement = done / max(cooled, 1e-4) / COOLING.elements;
  const hottest = max(tuned.HOTTEST * COOLING.heat * min(sqrt(perElement / tuned.AMPLE_ITERATIONS), 1), tuned.COLDEST);
  COOLING.temperature =
    COOLING.samples < tuned.FIRST_WORSENINGS
      ? 0
      : scale * COOLING.typicalCost * between(hottest, tuned.COLDEST, cooled);
  if (COOLING.hasReturned || SCHEDULE.progress < tuned.RETURN_AT) return returns;
  COOLING.hasReturned = true;
  return true;
}
