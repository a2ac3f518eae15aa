// Moves that trade values between entities.
import { cellOf, NONE, setCell, touchFirst } from '../store/entities';
import { permits, Variable } from '../store/variables';
import { pickHolder } from './pillar';
import { assignIfPermitted, exchange, exchangeAll, pickEntity, pickPartner, Selector } from './selector';

export function swapBetween(variable: Variable, first: i32, second: i32): void {
  if (variable.siblings > 1) return exchangeAll(variable, first, second);
  const cell = variable.cell;
  const ofFirst = cellOf(first, cell);
  const ofSecond = cellOf(second, cell);
  if (ofFirst == ofSecond || !permits(variable, first, ofSecond) || !permits(variable, second, ofFirst)) return;
  touchFirst(first);
  touchFirst(second);
  setCell(first, cell, ofSecond);
  setCell(second, cell, ofFirst);
}

/** All of the two entities' variables. */
export function swap(selector: Selector): void {
  swapBetween(selector.variable, pickEntity(selector), pickPartner(selector.variable));
}

export function swapOne(selector: Selector): void {
  exchange(selector.variable, pickEntity(selector), pickPartner(selector.variable));
}

/** One entity for two that share a value. */
export function unevenSwap(selector: Selector): void {
  const variable = selector.variable;
  const single = pickEntity(selector);
  const partner = pickPartner(variable);
  const own = cellOf(single, variable.cell);
  const other = cellOf(partner, variable.cell);
  if (own == other || own == NONE || other == NONE) return;
  exchange(variable, single, partner);
  assignIfPermitted(variable, pickHolder(variable, other), own);
}
