// Plans the shadows: their cells, and the steps that keep those up to date.
import { ModelError } from '../../errors.js';
import type { ModelNode, ShadowNode } from '../../model/nodes.js';
import { NONE } from '../../problem/dataset.js';
import { add, constant, div, eq, max, min, mul, select, sub, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { covers, FLAG, INT32 } from '../ir/intervals.js';
import type { Formula, ShadowStep } from '../ir/plan.js';
import { shadowKey, WORD, type Layout, type ShadowCells } from '../layout.js';
import { checkExpressions } from '../limits.js';
import { readShadow, type Context } from '../lower/fields.js';
import { rowValue } from '../lower/values.js';
import { LINK } from '../records.js';
import { groupsOf, type ShadowGroup } from './dependencies.js';
import { expressionsIn, mapFolds } from './folds.js';
import { cellOf, FormulaReader, inShadow, rowSymbol } from './formula-reader.js';
import { extentsOf, type Extent } from './growth.js';
import { triggersOf } from './triggers.js';

type Change = (expr: Expr) => Expr;

export function planShadows(context: Context, model: ModelNode, tabulate: Change): ShadowStep[] {
  return groupsOf(context, model.shadows).map((group) => {
    if (group.canCycle && model.score.hardLevels === 0) {
      const { table, field } = group.shadows[0]!;
      throw new ModelError(
        `Shadow ${table}.${field}: It can form a cycle, which only a score with a hard level can rule out. ` +
          `Use the score 'hardSoft'.`,
      );
    }
    allocate(context, group);
    return {
      recursive: group.recursive,
      formulas: group.shadows.map((shadow) => formulaOf(context, shadow, tabulate)),
    };
  });
}

/** An element's index is one more than that of the element before it. */
export function indexSteps(layout: Layout): ShadowStep[] {
  return [...layout.indexCells].map(([{ field, elements: table, elementCell }, cell]) => {
    const row = rowSymbol(table);
    const [owner, previous, next] = [elementCell + LINK.owner, elementCell + LINK.previous, elementCell + LINK.next];
    const isNull = eq(cellOf(table, row, owner), NONE);
    const following = min(add(cellOf(table, cellOf(table, row, previous), cell), 1), table.rows - 1);
    const formula: Formula = {
      table,
      field: `${field}.index`,
      row,
      folds: [],
      outputs: [{ cell, value: select(isNull, constant(NONE), following) }],
      loop: undefined,
      reads: [
        { table, cells: [owner, previous], hops: [] },
        { table, cells: [cell], hops: [{ kind: 'cell', table, cell: next }] },
      ],
      result: { value: cellOf(table, row, cell), isNull },
    };
    return { recursive: true, formulas: [formula] };
  });
}

function allocate(context: Context, group: ShadowGroup): void {
  const { layout, facts } = context;
  facts.touched.clear();
  const extents = extentsOf(context, group);
  const columns = [...facts.touched];
  const keys = group.shadows.map(({ table, field }) => shadowKey(table, field));
  const guess = (key: string) => (keys.includes(key) ? { value: ZERO, isNull: ZERO } : undefined);
  const canLoop =
    group.canCycle || group.shadows.some((shadow) => new FormulaReader(context, shadow, { guess }).inherited !== ZERO);
  group.shadows.forEach((shadow, at) => {
    layout.shadows.set(keys[at]!, {
      ...addCells(layout, shadow, extents[at]!, canLoop),
      columns,
      isSetWhenAssigned: false,
    });
  });
  // Within a row a shadow comes after those that it reads, so each proof can use the ones before.
  group.shadows.forEach((shadow, at) => {
    const isSetWhenAssigned = new FormulaReader(context, shadow, { isAssigned: true }).result.isNull === ZERO;
    layout.shadows.set(keys[at]!, { ...layout.shadows.get(keys[at]!)!, isSetWhenAssigned });
  });
}

function addCells(layout: Layout, { table: name, field }: ShadowNode, extent: Extent, canLoop: boolean) {
  const table = layout.tables.get(name)!;
  const isWide = !covers(INT32, extent);
  const words = { min: Math.floor(extent.min / WORD), max: Math.floor(extent.max / WORD) };
  return {
    table,
    low: layout.addCell(table, field, isWide ? { min: 0, max: WORD - 1 } : extent),
    high: isWide ? layout.addCell(table, `${field}.high`, words) : undefined,
    isNull: extent.nullable ? layout.addCell(table, `${field}.isNull`, FLAG, 1) : undefined,
    loop: canLoop ? layout.addCell(table, `${field}.looped`, FLAG) : undefined,
  };
}

function formulaOf(context: Context, shadow: ShadowNode, tabulate: Change): Formula {
  const cells = context.layout.shadows.get(shadowKey(shadow.table, shadow.field))!;
  const { table } = cells;
  const row = rowSymbol(table);
  const { result, inherited, folds } = new FormulaReader(context, shadow);
  inShadow(shadow, () => checkExpressions([result.value, result.isNull, ...expressionsIn(folds)], cells.columns));
  const outputs = wordsOf(cells, tabulate(result.value));
  if (cells.isNull !== undefined) outputs.push({ cell: cells.isNull, value: tabulate(result.isNull) });
  return {
    table,
    field: shadow.field,
    row,
    folds: mapFolds(folds, tabulate),
    outputs,
    loop: cells.loop === undefined ? undefined : { cell: cells.loop, inherited },
    reads: triggersOf(context, shadow),
    result: readShadow(cells, rowValue(shadow.table, row), (cell) => cellOf(table, row, cell)),
  };
}

function wordsOf({ low, high }: ShadowCells, value: Expr): { cell: number; value: Expr }[] {
  const fitted = (word: Expr) => min(max(word, INT32.min), INT32.max);
  if (high === undefined) return [{ cell: low, value: fitted(value) }];
  const words = div(value, WORD);
  return [
    { cell: low, value: fitted(sub(value, mul(words, WORD))) },
    { cell: high, value: words },
  ];
}
