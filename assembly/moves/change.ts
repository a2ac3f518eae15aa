// Moves that give one entity new values.
import { cellOf, NONE, seenCellOf, setCell, touchFirst } from '../store/entities';
import { rivalOf } from '../store/holders';
import { isPinned, permits, siblingOf, Variable } from '../store/variables';
import { assignIfPermitted, pickEntity, pickPartner, pickValue, Selector } from './selector';

export function changeTo(entity: i32, cell: i32, value: i32): void {
  if (cellOf(entity, cell) == value) return;
  touchFirst(entity);
  setCell(entity, cell, value);
}

export function change(selector: Selector): void {
  const entity = pickEntity(selector);
  changeTo(entity, selector.variable.cell, pickValue(selector.variable, entity));
}

/** To a value that is in use, where most values are not. */
export function changeToUsed(selector: Selector): void {
  const variable = selector.variable;
  const entity = pickEntity(selector);
  const value = cellOf(pickPartner(variable), variable.cell);
  if (value != NONE && permits(variable, entity, value)) changeTo(entity, variable.cell, value);
}

/** Whoever has the entity's new values gets its old ones. */
function ousting(variable: Variable, entity: i32): void {
  if (variable.occupants == 0) return;
  const rival = rivalOf(variable, entity);
  if (rival == NONE) return;
  for (let index = 0; index < variable.siblings; index++) {
    const sibling = siblingOf(variable, index);
    assignIfPermitted(sibling, rival, seenCellOf(entity, sibling.cell));
  }
}

export function displace(selector: Selector): void {
  const variable = selector.variable;
  const entity = pickEntity(selector);
  changeTo(entity, variable.cell, pickValue(variable, entity));
  ousting(variable, entity);
}

export function displaceAll(selector: Selector): void {
  const variable = selector.variable;
  const entity = pickEntity(selector);
  for (let index = 0; index < variable.siblings; index++) {
    const sibling = siblingOf(variable, index);
    if (!isPinned(sibling, entity)) assignIfPermitted(sibling, entity, pickValue(sibling, entity));
  }
  ousting(variable, entity);
}
