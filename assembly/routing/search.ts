// Annealing over routes. The moves of the routed list are drawn on the routes; any others, such as those of basic
// variables, are left to the network. A batch is one iteration: a ruin, or as many other moves as take about as long.
import { describeWritten } from '../moves/descriptor';
import { FIRST_LIST_KIND, MoveKind } from '../moves/kinds.generated';
import { pickElement } from '../moves/list/draw';
import { pickMove } from '../moves/pick';
import { pickSelector, Selector } from '../moves/selector';
import { addWork, SliceEnd } from '../runtime/counters';
import { randomBelow, randomExponential, randomFraction } from '../runtime/random';
import { restoreBest } from '../score/best-score';
import { localSearch } from '../search/local-search';
import { compareRoutesToBest, flushRoutes, markAllDirty, noteBestTerms } from './best';
import { rollBackRoutes, ROUTE_EVALUATOR } from './evaluator';
import { hasSideConstraints, routeList, sideConstraintsReadOrder } from './holes';
import { countEvaluatedPlaces, setBlinks } from './insertion';
import { loadRoutes, routedList } from './mirror';
import * as tuned from './parameters';
import { adaptWeights, randomViolatingStop, useCeilings } from './penalties';
import { isRefusal, PLACING, setLongestScanned, setRefusalCost } from './placing';
import { heedRefusals, refusalsHold } from './refusals';
import { ruinAndRecreateRoutes } from './sisr';
import { NO_STOP, Stop, stopAt } from './stops';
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

  batchGoesOn(): bool {
    return this.triesLeft > 0;
  }

  beginBatch(): bool {
    this.triesLeft = tuned.MOVES_PER_ITERATION;
    adaptWeights(COOLING.typicalCost);
    if (coolRoutes(1, this.hasRuin ? 1 : tuned.LIST_MOVE_SCALE) && compareRoutesToBest() > 0) {
      flushRoutes();
      restoreBest();
      reloadRoutes();
    }
    return this.idleTries <= tuned.MOST_IDLE_TRIES;
  }

  threshold(): f64 {
    return (this.limit = COOLING.temperature * randomExponential());
  }

  pick(): bool {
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

  private pickRuin(): bool {
    let checksEachPlace = false;
    if (hasSideConstraints()) {
      const isAudit = randomBelow(tuned.AUDIT_ODDS) == 0 || breaksSideConstraints();
      const canLearn = !sideConstraintsReadOrder() && PLACING.companions == 0 && refusalsHold();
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
    return ROUTE_EVALUATOR.cost <= this.limit;
  }

  takesStep(): bool {
    return true;
  }

  afterMove(_accepted: bool): void {
    this.idleTries = 0;
    if (this.uncheckedSeed != NO_STOP && isRefusal(ROUTE_EVALUATOR.sideCost)) this.retrySeed = this.uncheckedSeed;
  }
}

const ROUTE_ANNEALER = changetype<RouteAnnealer>(memory.data(offsetof<RouteAnnealer>(), 8));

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
  setLongestScanned(tuned.LONGEST_SCANNED);
  setBlinks(tuned.BLINK_SHARE);
  useCeilings();
  reloadRoutes();
}

/** Goes on from the network's solution. */
export function reloadRoutes(): void {
  loadRoutes();
  markAllDirty();
  noteBestTerms();
}

export function searchRoutes(): SliceEnd {
  return localSearch(ROUTE_EVALUATOR, ROUTE_ANNEALER);
}
