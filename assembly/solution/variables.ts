// The basic variables, the values that each entity may take, and the entities that hold each value.
import { allocate, allocateInts, intAt, setInt } from '../runtime/memory';
import { limitsChoices, mostSiblings, recordsHoldOnlyVariables } from '../runtime/model';
import { NONE } from './entities';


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
  /** Whether its codes stand for a range of numbers, and not for rows. */
  isNumber: bool;
  /** The entities that may change it. */
  movable: usize;
  movableCount: i32;
  /** For each row: start, count. A count of -1 means pinned. 0 when every row may take every code. */
  choices: usize;
  /** The sorted codes that `choices` point into, or 0 when a start is itself the lowest code. */
  values: usize;
  /** For each row, 64 bits: one for being unassigned, then one for each code that it may take. 0 past 63 codes. */
  masks: usize;
  /** As `choices` and `values`, for the narrowed ranges that values are drawn from. 0 while the declared ones are. */
  narrowedChoices: usize;
  narrowedValues: usize;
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
  /** The entities by rank, where each rank has just one. Otherwise 0. */
  sequence: usize;
  /** The entities by grid row and position, as in a roster by person and day; NONE for a hole. 0 when there is no grid. */
  grid: usize;
  /** For each row, its index in the grid. */
  places: usize;
  gridRows: i32;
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

export function addVariable(cell: i32, first: i32, rows: i32, codes: i32, optional: i32, isNumber: bool): void {
  const index = variableCount++;
  const variable = variableAt(index);
  variable.index = index;
  variable.cell = cell;
  variable.first = first;
  variable.rows = rows;
  variable.codes = codes;
  variable.optional = optional;
  variable.isNumber = isNumber;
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
  if (choices == 0 || variable.codes > 63) return;
  const masks = allocate((<usize>variable.rows) << 3);
  for (let row = 0; row < variable.rows; row++) {
    let mask: u64 = 0;
    for (let value = variable.codes - 1; value >= NONE; value--)
      mask = (mask << 1) | u64(searchChoices(variable, row, value));
    store<u64>(masks + ((<usize>row) << 3), mask);
  }
  variable.masks = masks;
}

export function setNarrowedChoices(index: i32, choices: usize, values: usize): void {
  variableAt(index).narrowedChoices = choices;
  variableAt(index).narrowedValues = values;
}

export function setTimeline(index: i32, ranks: usize, rankCount: i32, grid: usize, places: usize, gridRows: i32): void {
  const variable = variableAt(index);
  variable.ranks = ranks;
  variable.rankCount = rankCount;
  variable.grid = grid;
  variable.places = places;
  variable.gridRows = gridRows;
  if (rankCount != variable.rows) return;
  variable.sequence = allocateInts(rankCount);
  for (let row = 0; row < rankCount; row++) setInt(variable.sequence, intAt(ranks, row), variable.first + row);
}

/** Whether the entity is a row of the variable's table. */
export function belongsTo(variable: Variable, entity: i32): bool {
  return <u32>(entity - variable.first) < <u32>variable.rows;
}

export function cellFor(variable: Variable): i32 {
  return mostSiblings() == 1 && recordsHoldOnlyVariables() ? 0 : variable.cell;
}

/** For an index from 1 up. A `do` loop that ends with this is no loop at all where each table has one variable. */
export function hasSibling(variable: Variable, index: i32): bool {
  return mostSiblings() > 1 && index < variable.siblings;
}

export function siblingOf(variable: Variable, index: i32): Variable {
  return mostSiblings() == 1 ? variable : variableAt(variable.firstSibling + index);
}

function isFree(variable: Variable): bool {
  return !limitsChoices() || variable.choices == 0;
}

export function isPinned(variable: Variable, entity: i32): bool {
  return !isFree(variable) && intAt(variable.choices, 2 * (entity - variable.first) + 1) < 0;
}

function narrowedCount(variable: Variable, entity: i32): i32 {
  return intAt(variable.narrowedChoices, 2 * (entity - variable.first) + 1);
}

function narrowedAt(variable: Variable, entity: i32, index: i32): i32 {
  const start = intAt(variable.narrowedChoices, 2 * (entity - variable.first));
  return select(intAt(variable.narrowedValues, start + index), NONE, index < narrowedCount(variable, entity));
}

/** How many values an entity that is not pinned may take. Being unassigned counts as the last, where it is allowed. */
export function choiceCount(variable: Variable, entity: i32): i32 {
  if (variable.narrowedChoices != 0) return narrowedCount(variable, entity) + variable.optional;
  const count = isFree(variable) ? variable.codes : intAt(variable.choices, 2 * (entity - variable.first) + 1);
  return count + variable.optional;
}

export function choiceAt(variable: Variable, entity: i32, index: i32): i32 {
  if (variable.narrowedChoices != 0) return narrowedAt(variable, entity, index);
  if (isFree(variable)) return select(index, NONE, index < variable.codes);
  const row = entity - variable.first;
  const at = intAt(variable.choices, 2 * row) + index;
  const value = variable.values == 0 ? at : intAt(variable.values, at);
  return select(value, NONE, index < intAt(variable.choices, 2 * row + 1));
}


@inline
export function permits(variable: Variable, entity: i32, value: i32): bool {
  return isFree(variable) || permitsAmongChoices(variable, entity - variable.first, value);
}

function permitsAmongChoices(variable: Variable, row: i32, value: i32): bool {
  if (variable.masks != 0) return ((load<u64>(variable.masks + ((<usize>row) << 3)) >> (<u64>(value + 1))) & 1) != 0;
  return searchChoices(variable, row, value);
}

function searchChoices(variable: Variable, row: i32, value: i32): bool {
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
