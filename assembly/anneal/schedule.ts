// When to be how hot. The search cools in cycles, each from the best solution so far. With a limit there is a short one,
// for a good answer early, then one that takes the rest and ends in a descent. With none, each is twice the last.
import { levelCount } from '../model';
import { levelAt } from '../score/levels';
import { work } from '../score/transaction';
import { moves, restoreBest } from '../search/progress';
import { between } from './arithmetic';
import { coldest, hottest } from './calibration';
import { isFeasible, resetWeights } from './weights';

const FIRST_CYCLE_SHARE = 0.03;
const DESCENT_FROM = 0.99;
/** Of all that the softest level has gained. */
const NOTABLE_SHARE = 0.01;

export let temperature: f64 = 1;
/** How far the present cycle has cooled, from 0 to 1. */
export let cooled: f64 = 0;
/** How many cycles in a row have brought nothing worth their time. */
export let barrenCycles: i32 = 0;

let isLimited = false;
let firstMove: i64 = 0;
let moveLimit: f64 = 0;
let timeSpent: f64 = 0;
let isWarm = false;

let cycle = 0;
let cycleStart: i64 = 0;
let cycleWork: f64 = 0;
let spentBefore: f64 = 0;
/** Of the best solution: its softest level before the first cycle and before this one, and the sum of the others. */
let firstSoftest: i64 = 0;
let lastSoftest: i64 = 0;
let lastHarder: i64 = 0;
let isDescending = false;

export function beginSchedule(firstCycleWork: f64, mostMoves: f64, hasTimeLimit: bool, warm: bool): void {
  isLimited = hasTimeLimit || mostMoves < Infinity;
  firstMove = moves;
  moveLimit = mostMoves;
  timeSpent = 0;
  isWarm = warm;
  cycle = barrenCycles = 0;
  cycleStart = work;
  cycleWork = firstCycleWork;
  firstSoftest = lastSoftest = levelAt(levelCount() - 1).best;
  lastHarder = harderLevels();
  isDescending = false;
}

export function setTimeSpent(fraction: f64): void {
  timeSpent = fraction;
}

function harderLevels(): i64 {
  let sum: i64 = 0;
  for (let index = 0; index < levelCount() - 1; index++) sum += levelAt(index).best;
  return sum;
}

function beginCycle(spent: f64): void {
  const softest = levelAt(levelCount() - 1).best;
  const isNotable = <f64>(lastSoftest - softest) > NOTABLE_SHARE * abs(<f64>(firstSoftest - softest));
  barrenCycles = isNotable || harderLevels() != lastHarder ? 0 : barrenCycles + 1;
  lastSoftest = softest;
  lastHarder = harderLevels();
  restoreBest();
  cycle++;
  cycleStart = work;
  cycleWork *= 2;
  spentBefore = spent;
}

export function updateTemperature(): void {
  const spent = max(timeSpent, <f64>(moves - firstMove) / moveLimit);
  if (isLimited && cycle > 0) cooled = min((spent - spentBefore) / max(DESCENT_FROM - spentBefore, 1e-9), 1);
  else {
    cooled = max(<f64>(work - cycleStart) / cycleWork, isLimited ? spent / FIRST_CYCLE_SHARE : 0);
    if (cooled >= 1) {
      beginCycle(spent);
      cooled = 0;
    }
  }
  if (cooled == 1 && !isDescending) {
    isDescending = true;
    restoreBest();
    if (isFeasible()) resetWeights(Infinity);
  }
  const skipped = cycle == 0 ? (isWarm ? 0.9 : 0.5) : isWarm && cycle < 3 ? 0.4 : 0;
  temperature = isDescending ? coldest / 4 : between(hottest, coldest, skipped + (1 - skipped) * cooled);
}
