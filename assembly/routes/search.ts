// Annealing over routes. Its selectors are the kernel's: those of the routed list are priced here, and any others, such
// as those of basic variables, by the general engine.
import { Selector } from '../moves/selector';
import { FIRST_LIST_MOVE, pickSelector, propose } from '../moves/selectors';
import { assertionMode } from '../model';
import { addWork, countCalculations } from '../score/transaction';
import { ASSERT_MOVES } from '../search/assertions';
import { countMoves, DONE, restoreBest, sliceEnd, sliceIsOver } from '../search/progress';
import { randomBelow, randomExponential, randomFraction } from '../search/random';
import { clearPending, levelSum, restOf } from './accounts';
import { compareRoutesToBest, flushRoutes, noteAllDrifted, noteBestAccounts } from './best';
import { confirmRound, loadRoutes } from './engine';
import { priceExchange } from './exchange';
import { routeList, routesHaveRules, rulesReadOrder } from './holes';
import { countPricedPlaces, setBlinks } from './insertion';
import { roundChangedSomething } from './journal';
import { applyExchange, pickExchange, randomMovable, RUIN_ROUTES } from './moves';
import { companions, isSevere, setLongestScanned, setSeverity } from './placing';
import { heedRefusals, refusalsHold } from './refusals';
import { acceptRound, judgeRound, rejectRound, roundCost, roundRuleCost, ruleSavings } from './rounds';
import { ruinAndRecreateRoutes } from './ruin';
import { cool, routeTemperature, sampleWorsening, typicalCost } from './schedule';
import { NO_STOP } from './stops';
import { adaptWeights, randomOffender, useCeilings } from './weights';

/** The search is done after so many tries in a row that change nothing. */
const MOST_IDLE: i32 = 50000;
/** So many list moves cost about as much as one ruin, and count as one round of the schedule. */
const MOVES_PER_ROUND: i32 = 32;
/** A list move worsens by far more than a ruin does, for the same temperature. */
const LIST_MOVE_SCALE = 0.25;
/** One ruin in so many ignores the refusals and asks the rules, so that those which no longer hold are found. */
const AUDIT_ODDS: i32 = 48;
/** Of a longer route, a ruin's elements try only the likely places. */
const LONGEST_SCANNED: i32 = 64;
const BLINK_SHARE = 0.01;
/** How often a ruin looks for a route that breaks a hard constraint. */
const AIMED_SHARE = 0.6;
/** In typical costs. */
const SEVERITY = 4.0;

/** The level whose costs set the temperature. */
let guideLevel: i32 = 0;
let hasRuin = false;
let idle: i32 = 0;
let movesInRound: i32 = 0;
/** Where a rule spoiled a ruin that was made without asking. The next ruin goes there with care, and learns why. */
let lesson = NO_STOP;

export function beginRouteSearch(guide: i32, ruins: bool): void {
  guideLevel = guide;
  hasRuin = ruins;
  idle = movesInRound = 0;
  lesson = NO_STOP;
  setLongestScanned(LONGEST_SCANNED);
  setBlinks(BLINK_SHARE);
  useCeilings();
  reloadRoutes();
}

/** Goes on from the general engine's solution. */
export function reloadRoutes(): void {
  loadRoutes();
  noteAllDrifted();
  noteBestAccounts();
}

function sampleRound(cost: f64): void {
  if (cost <= 0 || cost == Infinity) return;
  for (let level = 0; level < guideLevel; level++) if (levelSum(level, false) != 0) return;
  sampleWorsening(cost);
}

function conclude(selector: Selector, accepts: bool): void {
  if (!accepts) return rejectRound();
  selector.steps++;
  selector.improvements += <f64>i32(acceptRound());
}

function breaksRules(): bool {
  for (let level = 0; level < guideLevel; level++) if (restOf(level).total > 0) return true;
  return false;
}

function ruinOnce(selector: Selector, allowance: f64): bool {
  let withCare = false;
  if (routesHaveRules()) {
    const isAudit = randomBelow(AUDIT_ODDS) == 0 || breaksRules();
    const canLearn = !rulesReadOrder() && companions == 0 && refusalsHold();
    withCare = isAudit || !canLearn || lesson != NO_STOP;
    heedRefusals(canLearn && !isAudit);
    setSeverity(SEVERITY * typicalCost);
  }
  let seed = lesson;
  if (seed == NO_STOP && randomFraction() < AIMED_SHARE) seed = randomOffender();
  if (seed == NO_STOP || seed.isPinned) seed = randomMovable();
  const changes = ruinAndRecreateRoutes(seed, withCare) && roundChangedSomething();
  addWork(8 + (countPricedPlaces() >> 3));
  const accepts = changes && judgeRound(allowance);
  if (changes) sampleRound(roundCost);
  lesson = routesHaveRules() && changes && !withCare && isSevere(roundRuleCost) ? seed : NO_STOP;
  conclude(selector, accepts);
  return changes;
}

/** Prices the exchange in full, applies it, and has the general engine agree. Nothing is left changed. */
function assertExchange(): void {
  priceExchange(Infinity);
  applyExchange();
  confirmRound();
  rejectRound();
}

function exchangeOnce(selector: Selector, allowance: f64): bool {
  if (!pickExchange(selector.kind - FIRST_LIST_MOVE)) return false;
  countCalculations(1);
  if (assertionMode() >= ASSERT_MOVES) assertExchange();
  const cost = priceExchange(allowance + ruleSavings());
  if (!hasRuin) sampleRound(cost);
  if (cost > allowance + ruleSavings()) {
    countMoves(1);
    clearPending();
    return true;
  }
  applyExchange();
  conclude(selector, judgeRound(allowance));
  return true;
}

function proposeOnce(selector: Selector, allowance: f64): bool {
  if (!propose(selector)) return false;
  conclude(selector, judgeRound(allowance));
  return true;
}

function endRound(): void {
  movesInRound = 0;
  adaptWeights(typicalCost);
  if (!cool(1, hasRuin ? 1 : LIST_MOVE_SCALE) || compareRoutesToBest() <= 0) return;
  flushRoutes();
  restoreBest();
  reloadRoutes();
}

export function searchRoutes(): i32 {
  while (!sliceIsOver()) {
    const selector = pickSelector();
    const allowance = routeTemperature * randomExponential();
    const isOurs = selector.kind >= FIRST_LIST_MOVE && selector.subject == routeList();
    const isRuin = isOurs && selector.kind == FIRST_LIST_MOVE + RUIN_ROUTES;
    addWork(1);
    let isMove: bool;
    if (isRuin) isMove = ruinOnce(selector, allowance);
    else isMove = isOurs || !routesHaveRules() ? exchangeOnce(selector, allowance) : proposeOnce(selector, allowance);
    selector.moves += <f64>i32(isMove);
    idle = isMove ? 0 : idle + 1;
    if (idle > MOST_IDLE) return DONE;
    if (isRuin || ++movesInRound == MOVES_PER_ROUND) endRound();
  }
  return sliceEnd();
}
