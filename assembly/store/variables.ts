// The basic variables, the values that each entity may take, and the entities that hold each value.
import { mostSiblings } from '../model';
import { NONE } from './entities';
import { allocate, intAt } from './memory';


@unmanaged
export class Variable {
  index: i32;
  cell: i32;
  /** The entity of the table's row 0. */
  first: i32;
  rows: i32;
  codes: i32;
  /** 1 when the variable may stay unassigned. */
  optional: i32;
  /** The entities that may change it. */
  movable: usize;
  movableCount: i32;
  /** For each row: start, count. A count of -1 means pinned. 0 when every row may take every code. */
  choices: usize;
  /** The sorted codes that `choices` point into, or 0 when a start is itself the lowest code. */
  values: usize;
  /** The variables of one table stand side by side. */
  firstSibling: i32;
  siblings: i32;
  /** For each code the first row that holds it, then for each row: code, next, previous. 0 when not tracked. */
  holders: usize;
  /** For each combination of the siblings' codes, the entity that took it last. 0 when not tracked. */
  occupants: usize;
  /** For each row, its rank in time. 0 when the table has no such order. */
  ranks: usize;
  rankCount: i32;
  /** The entities by lane and position, as in a roster by person and day; NONE for a hole. 0 when there is no grid. */
  grid: usize;
  /** For each row, its index in the grid. */
  places: usize;
  lanes: i32;
}

let variables: usize = 0;
export let variableCount: i32 = 0;

export function variableAt(index: i32): Variable {
  return changetype<Variable>(variables + <usize>index * offsetof<Variable>());
}

export function openVariables(count: i32): void {
  variables = allocate(<usize>count * offsetof<Variable>());
  variableCount = 0;
}

export function addVariable(cell: i32, first: i32, rows: i32, codes: i32, optional: i32): void {
  const index = variableCount++;
  const variable = variableAt(index);
  variable.index = index;
  variable.cell = cell;
  variable.first = first;
  variable.rows = rows;
  variable.codes = codes;
  variable.optional = optional;
  const isSibling = index > 0 && variableAt(index - 1).first == first;
  variable.firstSibling = isSibling ? variableAt(index - 1).firstSibling : index;
  for (let other = variable.firstSibling; other <= index; other++) {
    variableAt(other).siblings = index - variable.firstSibling + 1;
  }
}

export function setChoices(index: i32, movable: usize, movableCount: i32, choices: usize, values: usize): void {
  const variable = variableAt(index);
  variable.movable = movable;
  variable.movableCount = movableCount;
  variable.choices = choices;
  variable.values = values;
}

export function setTimeline(index: i32, ranks: usize, rankCount: i32, grid: usize, places: usize, lanes: i32): void {
  const variable = variableAt(index);
  variable.ranks = ranks;
  variable.rankCount = rankCount;
  variable.grid = grid;
  variable.places = places;
  variable.lanes = lanes;
}

export function siblingCount(variable: Variable): i32 {
  return mostSiblings() == 1 ? 1 : variable.siblings;
}

export function siblingOf(variable: Variable, index: i32): Variable {
  return mostSiblings() == 1 ? variable : variableAt(variable.firstSibling + index);
}

export function isPinned(variable: Variable, entity: i32): bool {
  return variable.choices != 0 && intAt(variable.choices, 2 * (entity - variable.first) + 1) < 0;
}

/** How many values an entity that is not pinned may take. Being unassigned counts as the last, where it is allowed. */
export function choiceCount(variable: Variable, entity: i32): i32 {
  const count = variable.choices == 0 ? variable.codes : intAt(variable.choices, 2 * (entity - variable.first) + 1);
  return count + variable.optional;
}

export function choiceAt(variable: Variable, entity: i32, index: i32): i32 {
  if (variable.choices == 0) return select(index, NONE, index < variable.codes);
  const row = entity - variable.first;
  const at = intAt(variable.choices, 2 * row) + index;
  const value = variable.values == 0 ? at : intAt(variable.values, at);
  return select(value, NONE, index < intAt(variable.choices, 2 * row + 1));
}

export function permits(variable: Variable, entity: i32, value: i32): bool {
  return variable.choices == 0 || permitsAmongChoices(variable, entity - variable.first, value);
}

function permitsAmongChoices(variable: Variable, row: i32, value: i32): bool {
  const start = intAt(variable.choices, 2 * row);
  const count = intAt(variable.choices, 2 * row + 1);
  if (value == NONE) return count >= 0 && variable.optional != 0;
  if (count <= 0) return false;
  if (variable.values == 0) return <u32>(value - start) < <u32>count;
  return sortedHolds(variable.values, start, count, value);
}

/** A binary search with no branch on the data. */
export function sortedHolds(items: usize, start: i32, count: i32, item: i32): bool {
  if (count == 0) return false;
  while (count > 1) {
    const half = count >> 1;
    start += select(half, 0, intAt(items, start + half) <= item);
    count -= half;
  }
  return intAt(items, start) == item;
}
