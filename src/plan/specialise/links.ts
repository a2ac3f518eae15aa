// Joins in which facts link rows of one table in pairs, such as exams with students in common, become adjacency arrays.
// What the penalties read of the facts lies beside those, and what they make of the two rows' values is one table.
import { enumerate, isKnownAtLoad } from '../evaluate/enumerate.js';
import { add, isOperation, mul, ONE, select, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { operandsOf, readsIn, symbolsOf } from '../ir/graph.js';
import { FLAG, INT32, spanOf } from '../ir/intervals.js';
import { combinationsOf, factArray, pack, read } from '../ir/lookups.js';
import type { JoinNode, Partner, SinkNode } from '../ir/plan.js';
import { rewriter, substitution } from '../ir/rewrite.js';
import { chain } from './chain.js';
import { evaluatorFor, matchesOf } from './matches.js';
import { isFact, queryOf, type Query } from './query.js';

/** An index on variables costs about as much as visiting this many links for each row. */
const FEW_LINKS = 3;
const MOST_VALUE_PAIRS = 1 << 17;

const factorsOf = (expr: Expr): Expr[] =>
  isOperation(expr, 'mul') ? [expr.left, expr.right].flatMap(factorsOf) : [expr];
const productOf = (factors: readonly Expr[]) => factors.reduce((product, factor) => mul(product, factor), ONE);

/** Gives what takes the place of the sinks, which follow the join through filters and maps. */
export function withLinks(node: JoinNode, sinks: readonly SinkNode[], hardLevels: number): SinkNode[] | undefined {
  const query = queryOf(node);
  const [first, second, third] = query?.sources.filter(({ changing }) => changing) ?? [];
  if (!query || !first || first.table !== second?.table || third) return undefined;
  const table = first.table!;
  const matches = matchesOf(query, query.isIndexed ? FEW_LINKS * table.rows : Infinity);
  const arrays =
    matches?.length &&
    adjacencyOf(
      query,
      matches,
      [first, second!].map((end) => query.sources.indexOf(end)),
    );
  if (!arrays) return undefined;

  const { starts, item, sides, columnOf } = arrays;
  const withColumns = rewriter((part) =>
    part.kind !== 'constant' && isFact(query, part) ? columnOf(part) : undefined,
  );
  const side = symbol('side', FLAG);
  const [own, others] = [first.cells, second!.cells];
  const mirror = substitution(
    new Map(own.flatMap((cell, at) => [[cell, others[at]!] as const, [others[at]!, cell] as const])),
  );
  /** The value for a place in the arrays, whichever end of the link the row is. */
  const atPlace = (expr: Expr) => {
    const direct = withColumns(expr);
    return substitution(new Map([[side, sides]]))(tabulated(select(side, mirror(direct), direct), side, item));
  };

  // Soft penalties of one level that have the same weight share their table.
  const terms: { weight: Expr; rest: Expr; term: Expr | undefined; standsFor: SinkNode[] }[] = [];
  for (const sink of sinks) {
    const { tests, values } = queryOf(sink.input, new Map([[node, query]]))!;
    const inline = substitution(values);
    const open = tests.filter((test) => !query.tests.includes(test) || !isFact(query, test));
    const factors = [...new Set(open), ...factorsOf(inline(sink.penalty))];
    const isWeight = (factor: Expr) => factor.kind !== 'constant' && isFact(query, factor);
    const weight = productOf(factors.filter(isWeight));
    const rest = productOf(factors.filter((factor) => !isWeight(factor)));
    const alike =
      sink.level >= hardLevels &&
      terms.find((each) => each.weight === weight && each.standsFor[0]!.level === sink.level);
    if (alike) {
      alike.rest = add(alike.rest, rest);
      alike.standsFor.push(sink);
    } else terms.push({ weight, rest, term: sink.blame && inline(sink.blame.term), standsFor: [sink] });
  }
  let clash: Partner['clash'];
  const charges = terms.map(({ weight, rest, term, standsFor }) => {
    const [column, ofValues] = [withColumns(weight), atPlace(rest)];
    const cell = own.findIndex((each, at) => symbolsOf(ofValues).has(each) && symbolsOf(ofValues).has(others[at]!));
    const amount =
      term && standsFor[0]!.level === 0 && cell >= 0 && chargeForEqual(ofValues, own[cell]!, others[cell]!);
    if (amount && column.min >= 0 && amount * column.max * item.max < INT32.max)
      clash ??= { cell, weight: mul(column, amount) };
    return {
      standsFor,
      penalty: mul(column, ofValues),
      blame: term && { ...standsFor[0]!.blame!, term: atPlace(term) },
    };
  });

  const partner = { table, row: arrays.partners, cells: others, clash };
  const reads = charges.flatMap(({ penalty, blame }) => [penalty, blame?.term ?? ZERO]);
  const lists = { starts, items: new Int32Array() };
  const input = chain(first, [{ kind: 'expand', lists, row: first.row, item, partner }], reads, node.bound);
  return charges.map((charge) => ({ ...charge.standsFor[0]!, ...charge, input }));
}

/** A function of two rows' cells, the side and flags of the link, as a table if that is small. */
function tabulated(given: Expr, side: Sym, item: Sym): Expr {
  const flags = readsIn(given)
    .filter((part) => operandsOf(part)[0] === item && spanOf(part) === 2)
    .map((part) => [part, symbol('flag', part)] as const);
  const expr = substitution(new Map(flags))(given);
  const symbols = [...symbolsOf(expr)];
  if (
    symbols.length < 2 ||
    symbols.includes(item) ||
    !isKnownAtLoad(expr) ||
    combinationsOf(symbols) > MOST_VALUE_PAIRS
  )
    return given;
  const inputs = [side, ...symbols.filter((each) => each !== side)];
  const values = enumerate(expr, inputs);
  const half = values.length / 2;
  const isSymmetric = values.subarray(half).every((value, at) => value === values[at]);
  const array = factArray('pair', 0, isSymmetric ? values.subarray(half) : values);
  return substitution(new Map(flags.map(([part, flag]) => [flag, part])))(
    read(array, pack(inputs.slice(Number(isSymmetric)))),
  );
}

/** What `expr` gives for two equal values, if that is one positive amount and it gives 0 otherwise. -1 is no value. */
function chargeForEqual(expr: Expr, own: Sym, other: Sym): number | undefined {
  if (expr.kind !== 'read' || symbolsOf(expr).size > 2 || own.min !== -1 || spanOf(own) ** 2 > MOST_VALUE_PAIRS)
    return undefined;
  const isEqual = (at: number) => at > 0 && at % (spanOf(own) + 1) === 0;
  return enumerate(expr, [own, other]).every((value, at) => value === (isEqual(at) ? expr.max : 0))
    ? expr.max
    : undefined;
}

/** Files each match under both its `ends`, which are indexes of sources. Undefined if one links a row to itself. */
function adjacencyOf(query: Query, matches: readonly number[], ends: readonly number[]) {
  const width = query.sources.length;
  const starts = new Int32Array(query.sources[ends[0]!]!.row.max + 2);
  for (let at = 0; at < matches.length; at += width) {
    if (matches[at + ends[0]!] === matches[at + ends[1]!]) return undefined;
    for (const end of ends) starts[matches[at + end]!]!++;
  }
  for (let row = 1; row < starts.length; row++) starts[row]! += starts[row - 1]!;
  const size = starts.at(-1)!;
  const places = new Int32Array(size).map((_, half) => --starts[matches[(half >> 1) * width + ends[half & 1]!]!]!);
  const item = symbol('link', { min: 0, max: size - 1 });
  const column = (valueOf: (at: number, side: number) => number) => {
    const values = new Float64Array(size);
    for (let half = 0; half < size; half++) values[places[half]!] = valueOf((half >> 1) * width, half & 1) + 0;
    return read(factArray('link', 0, values), item);
  };
  const rows = new Float64Array(width);
  return {
    starts,
    item,
    sides: column((_, side) => side),
    partners: column((at, side) => matches[at + ends[1 - side]!]!),
    columnOf(expr: Expr): Expr {
      const evaluate = evaluatorFor(query, expr);
      return column((at) => {
        for (let source = 0; source < width; source++) rows[source] = matches[at + source]!;
        return evaluate(rows);
      });
    },
  };
}
