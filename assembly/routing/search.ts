// Annealing over routes. The moves of the routed list are drawn on the routes; any others, such as those of basic
// variables, are left to the network. A batch is one iteration: a ruin, or as many other moves as take about as long.
import { describeWritten } from '../moves/descriptor';
import { FIRST_LIST_KIND, MoveKind } from '../moves/kinds.generated';
import { pickElement } from '../moves/list/draw';
import { pickMove } from '../moves/pick';
import { pickSelector, Selector, selectorAt, SELECTORS } from '../moves/selector';
import { addWork, SliceEnd } from '../runtime/counters';
import { randomBelow, randomExponential, randomFraction } from '../runtime/random';
import { restoreBest } from '../score/best-score';
import { bestIsFeasible } from '../score/levels';
import { localSearch } from '../search/local-search';
import { SCHEDULE } from '../search/schedule';
import { NONE } from '../solution/entities';
import { compareRoutesToBest, flushRoutes, markAllDirty, noteBestTerms } from './best';
import { EMPTYING } from './emptying';
import { rollBackRoutes, ROUTE_EVALUATOR } from './evaluator';
import { FLEET, usedRouteAt } from './fleet';
import { hasSideConstraints, routeList, sideConstraintsReadOrder } from './holes';
import { countEvaluatedPlaces, setBlinks } from './insertion';
import { loadRoutes, routedList } from './mirror';
import * as tuned from './parameters';
import { adaptWeights, randomViolatingStop, useCeilings } from './penalties';
import { beginPlacingElements, isRefusal, PLACING, setRefusalCost } from './placing';
import { heedRefusals, refusalsHold } from './refusals';
import { ruinAndRecreateRoutes, ruinAndRecreateWithAbsent } from './sisr';
import { NO_STOP, ROUTES, Stop, stopAt } from './stops';
import { COOLING, coolRoutes } from './temperature';
import { sideTermOf } from './terms';
import { routesHaveChanged } from './undo-log';
import { pickRouteMove } from './view';


@unmanaged
class RouteAnnealer {
  selector: Selector;
  /** The highest cost at which the move in hand is accepted. */
  limit: f64;
  hasRuin: bool;
  /** The tries that the iteration has left, and those since the last one that was a move. */
  triesLeft: i32;
  idleTries: i32;
  /** Where the move in hand was ruined, if it was put together again without asking the side constraints. */
  uncheckedSeed: Stop;
  /** Where a side constraint spoiled such a ruin. The next ruin goes there, checks each place, and learns why. */
  retrySeed: Stop;
  /** The last cycle that considered emptying routes, and how far it had come when it last had no element absent. */
  cycle: i32;
  emptiedAt: f64;
  ruinSelector: Selector;

  batchGoesOn(): bool {
    return this.triesLeft > 0;
  }

  beginBatch(): bool {
    this.triesLeft = tuned.MOVES_PER_ITERATION;
    const returns = coolRoutes(1, this.hasRuin ? 1 : tuned.LIST_MOVE_SCALE);
    if (this.cycle != SCHEDULE.cycle && this.hasRuin && bestIsFeasible()) this.beginEmptying();
    if (EMPTYING.isOn) this.reviewEmptying();
    else adaptWeights(COOLING.typicalCost);
    if (returns && compareRoutesToBest() > 0) returnToBest();
    ROUTE_EVALUATOR.routeSubsidy = routeSubsidy();
    return this.idleTries <= tuned.MOST_IDLE_TRIES;
  }

  /** Once in each cycle, from the first feasible solution on. */
  private beginEmptying(): void {
    this.cycle = SCHEDULE.cycle;
    if (!EMPTYING.pays() || SCHEDULE.progress >= tuned.EMPTYING_SHARE) return;
    useCeilings();
    returnToBest();
    EMPTYING.begin();
    this.emptiedAt = SCHEDULE.progress;
  }

  private reviewEmptying(): void {
    if (EMPTYING.absentCount == 0) this.emptiedAt = SCHEDULE.progress;
    const isOver = SCHEDULE.progress > min(this.emptiedAt + tuned.EMPTYING_PATIENCE, tuned.EMPTYING_SHARE);
    if (!isOver && EMPTYING.canGoOn() && this.cycle == SCHEDULE.cycle) return;
    returnToBest();
    COOLING.beginFirst();
  }

  threshold(): f64 {
    if (EMPTYING.isOn) return f64.MAX_VALUE;
    return (this.limit = COOLING.temperature * randomExponential());
  }

  pick(): bool {
    if (EMPTYING.isOn) return this.pickEmptyingRuin();
    const selector = (this.selector = pickSelector());
    const isRouted = selector.kind >= FIRST_LIST_KIND && selector.subject == routeList();
    const isRuin = isRouted && selector.kind == MoveKind.listRuinRecreate;
    addWork(1);
    this.idleTries++;
    this.triesLeft = isRuin ? 0 : this.triesLeft - 1;
    this.uncheckedSeed = NO_STOP;
    ROUTE_EVALUATOR.isSampled = isRuin || (isRouted && !this.hasRuin);
    if (isRuin) return this.pickRuin();
    return isRouted || !hasSideConstraints() ? pickRouteMove(selector.kind) : pickMove(selector);
  }

  private pickEmptyingRuin(): bool {
    this.selector = this.ruinSelector;
    this.triesLeft = 0;
    this.uncheckedSeed = NO_STOP;
    ROUTE_EVALUATOR.isSampled = false;
    EMPTYING.enqueue();
    const isAimed = EMPTYING.absentCount > 0 && randomFraction() < tuned.AIMED_AT_ABSENT_SHARE;
    PLACING.dearest = EMPTYING.bound;
    ruinAndRecreateWithAbsent(isAimed ? EMPTYING.pickAbsent() : stopAt(pickElement(routedList())));
    PLACING.dearest = Infinity;
    addWork(8 + (countEvaluatedPlaces() >> 3));
    return describeWritten(true);
  }

  private pickRuin(): bool {
    let checksEachPlace = false;
    if (hasSideConstraints()) {
      const isAudit = randomBelow(tuned.AUDIT_ODDS) == 0 || breaksSideConstraints();
      const canLearn = !sideConstraintsReadOrder() && ROUTES.companions == 0 && refusalsHold();
      checksEachPlace = isAudit || !canLearn || this.retrySeed != NO_STOP;
      heedRefusals(canLearn && !isAudit);
      setRefusalCost(tuned.REFUSAL_COST * COOLING.typicalCost);
    }
    let seed = this.retrySeed;
    if (seed == NO_STOP && randomFraction() < tuned.CONFLICT_DIRECTED_SHARE) seed = randomViolatingStop();
    if (seed == NO_STOP || seed.isPinned) seed = stopAt(pickElement(routedList()));
    const isMove = ruinAndRecreateRoutes(seed, checksEachPlace) && routesHaveChanged();
    addWork(8 + (countEvaluatedPlaces() >> 3));
    this.retrySeed = NO_STOP;
    if (hasSideConstraints() && !checksEachPlace) this.uncheckedSeed = seed;
    if (!isMove) rollBackRoutes();
    return describeWritten(isMove);
  }

  accepts(): bool {
    return EMPTYING.isOn ? EMPTYING.accepts() : ROUTE_EVALUATOR.cost <= this.limit;
  }

  takesStep(): bool {
    if (EMPTYING.isOn) EMPTYING.noteAbsent();
    ROUTE_EVALUATOR.isComplete = !EMPTYING.isOn || EMPTYING.absentCount == 0;
    return true;
  }

  afterMove(_accepted: bool): void {
    this.idleTries = 0;
    if (EMPTYING.isOn) EMPTYING.countAbsences();
    if (this.uncheckedSeed != NO_STOP && isRefusal(ROUTE_EVALUATOR.sideCost)) this.retrySeed = this.uncheckedSeed;
  }
}

const ROUTE_ANNEALER = changetype<RouteAnnealer>(memory.data(offsetof<RouteAnnealer>(), 8));

function returnToBest(): void {
  flushRoutes();
  restoreBest();
  reloadRoutes();
}

/**
 * A new route pays only once it has been improved, and routes close more easily than they open. So early in a cooling,
 * each route in use may be credited with what the legs from and to a depot cost.
 */
function routeSubsidy(): f64 {
  const share = COOLING.subsidy * (1 - COOLING.progress / tuned.SUBSIDY_END);
  if (share <= 0 || FLEET.usedCount == 0 || EMPTYING.isOn) return 0;
  const depot = usedRouteAt(randomBelow(FLEET.usedCount)).depot;
  return max(depot.edgeCost + depot.previous.edgeCost, 0) * share;
}

function breaksSideConstraints(): bool {
  for (let level = 0; level < ROUTE_EVALUATOR.guideLevel; level++) if (sideTermOf(level).violation > 0) return true;
  return false;
}

export function beginRouteSearch(guideLevel: i32, hasRuin: bool): void {
  ROUTE_EVALUATOR.guideLevel = guideLevel;
  ROUTE_ANNEALER.hasRuin = hasRuin;
  ROUTE_ANNEALER.triesLeft = tuned.MOVES_PER_ITERATION;
  ROUTE_ANNEALER.idleTries = 0;
  ROUTE_ANNEALER.retrySeed = NO_STOP;
  ROUTE_ANNEALER.cycle = NONE;
  for (let index = 0; index < SELECTORS.count; index++)
    if (selectorAt(index).kind == MoveKind.listRuinRecreate) ROUTE_ANNEALER.ruinSelector = selectorAt(index);
  setBlinks(tuned.BLINK_SHARE);
  useCeilings();
  reloadRoutes();
  beginPlacingElements(tuned.LONGEST_SCANNED);
}

/** Goes on from the network's solution. */
export function reloadRoutes(): void {
  EMPTYING.isOn = false;
  loadRoutes();
  markAllDirty();
  noteBestTerms();
}

export function searchRoutes(): SliceEnd {
  return localSearch(ROUTE_EVALUATOR, ROUTE_ANNEALER);
}
