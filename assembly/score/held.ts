// Where the screen prices every constraint, a change or a swap is held: it is priced with nothing written, so dropping
// it is free, and keeping it needs no trail. Such a move is not among the changes, so a search must ask for this.
// Asking also lets stages be deferred.
import { assertionMode, cellBytes } from '../model';
import { noteDrift } from '../store/best';
import { cellOf, NONE, recordOf } from '../store/entities';
import { updateHolders } from '../store/holders';
import { setInt } from '../store/memory';
import { cellFor, hasSibling, siblingOf, variableAt } from '../store/variables';
import { setCost, takeTriedAsPending } from './levels';

export declare function screenIsWhole(): bool;
declare function makeChange(variable: i32, entity: i32, value: i32, allowance: f64): f64;
declare function makeSwap(first: i32, second: i32, allowance: f64): f64;

/** Whether the cost is the exact change of the first level. */
export let judgesExactly = false;
export let holdsMoves = false;

let entity = NONE;
/** For a swap: its complement, and the other entity. */
let variable = 0;
let operand = 0;

/** Starts a search, which holds no move until it asks to. */
export function judgeExactly(exactly: bool): void {
  judgesExactly = exactly;
  holdsMoves = false;
}

export function holdMoves(wanted: bool): void {
  holdsMoves = wanted && assertionMode() == 0;
}

export function isHeld(): bool {
  return screenIsWhole() && entity != NONE;
}

/** Unless `isCounted`, only the cost is known, and not the change of each level. */
@inline
export function hold(movedVariable: i32, movedEntity: i32, movedOperand: i32, cost: f64, isCounted: bool): void {
  variable = movedVariable;
  entity = movedEntity;
  operand = movedOperand;
  setCost(cost);
  if (isCounted) takeTriedAsPending();
}

export function letGo(): void {
  if (screenIsWhole()) entity = NONE;
}

function settleCell(moved: i32, cell: i32, value: i32): void {
  setInt(recordOf(moved), cell, value);
  setInt(recordOf(moved) + cellBytes(), cell, value);
}

/** Brings the totals, the accounts and the records up to date. */
export function makeHeld(): void {
  const first = entity;
  const second = operand;
  if (variable >= 0) {
    makeChange(variable, first, second, 0);
    settleCell(first, cellFor(variableAt(variable)), second);
  } else {
    makeSwap(first, second, 0);
    const swapped = variableAt(~variable);
    let index = 0;
    do {
      const cell = cellFor(siblingOf(swapped, index));
      const value = cellOf(first, cell);
      settleCell(first, cell, cellOf(second, cell));
      settleCell(second, cell, value);
    } while (hasSibling(swapped, ++index));
    noteDrift(second);
    updateHolders(second);
  }
  noteDrift(first);
  updateHolders(first);
}
