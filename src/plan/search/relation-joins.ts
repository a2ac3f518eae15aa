// Joins of relations, by the keys and tests that the facts decide.
import { endsStep, type Steps } from '../../problem/steps.js';
import { conjunctsOf, symbol } from '../ir/algebra.js';
import { INT32 } from '../ir/intervals.js';
import type { JoinNode, Side } from '../ir/plan.js';
import {
  bucketsOf,
  columnOf,
  filterTuples,
  isKnown,
  keyOf,
  selectTuples,
  unionOf,
  type Relation,
} from './relations.js';

type Pairs = [number[], number[]];

/** The pairs that the probes of one side may find in the other, and whether any key was known. Undefined past `most`. */
function* probe(side: Side, tuples: Relation, other: Side, others: Relation, most: number) {
  const pairs: Pairs = [[], []];
  let isKeyed = false;
  for (const { keys, upTo, among } of side.probes) {
    const known = [...keys.keys()].filter((at) => isKnown(tuples, keys[at]!) && isKnown(others, other.keys[at]!));
    const last = keys.length - 1;
    const hasRange = upTo !== undefined && known.includes(last) && isKnown(tuples, upTo);
    const [from, to, filed] = hasRange
      ? [columnOf(tuples, keys[last]!), columnOf(tuples, upTo), columnOf(others, other.keys[last]!)]
      : [];
    const exact = known.filter((at) => upTo === undefined || at !== last);
    const sought = exact.map((at) => columnOf(tuples, keys[at]!));
    const buckets = yield* bucketsOf(
      others.supports.length,
      exact.map((at) => columnOf(others, other.keys[at]!)),
    );
    isKeyed ||= hasRange || exact.length > 0;
    let tried = 0;
    for (let tuple = 0; tuple < tuples.supports.length; tuple++) {
      if (endsStep(tuple)) yield;
      const key = keyOf(sought, tuple);
      const items =
        among && typeof key === 'number' ? among.items.subarray(among.starts[key], among.starts[key + 1]) : [key];
      for (const item of items) {
        const partners = buckets.get(item) ?? [];
        if ((tried += partners.length) > most) return undefined;
        for (const partner of partners) {
          if (filed && (filed[partner]! < from![tuple]! || filed[partner]! > to![tuple]!)) continue;
          pairs[0].push(tuple);
          pairs[1].push(partner);
        }
      }
    }
  }
  return { pairs, isKeyed };
}

/** `isNarrowed` if the facts say anything of who meets whom. Undefined where there are more than `most` pairs to try. */
export function* joinedPairs(
  node: JoinNode,
  left: Relation,
  right: Relation,
  most: number,
): Steps<{ pairs: Relation; isNarrowed: boolean } | undefined> {
  const fromLeft = node.left.probes.length > 0;
  const found = fromLeft
    ? yield* probe(node.left, left, node.right, right, most)
    : yield* probe(node.right, right, node.left, left, most);
  if (!found) return undefined;
  const [ofLeft, ofRight] = fromLeft ? found.pairs : found.pairs.toReversed();
  const [first, second] = [selectTuples(left, ofLeft!), selectTuples(right, ofRight!)];
  yield;
  const pairs: Relation = {
    supports: first.supports.map((own, tuple) => {
      const other = second.supports[tuple]!;
      return own.length === 0 ? other : other.length === 0 || own === other ? own : [...own, ...other];
    }),
    columns: new Map([...first.columns, ...second.columns, [LEFT_TUPLE, ofLeft!]]),
    compares: left.compares || right.compares || (node.left.input.changing && node.right.input.changing),
  };
  yield;
  const isTested = conjunctsOf(node.test).some((test) => test.kind !== 'constant' && isKnown(pairs, test));
  return { pairs: filterTuples(pairs, node.test), isNarrowed: found.isKeyed || isTested };
}

/** Of a pair, the number of its left tuple. */
export const LEFT_TUPLE = symbol('left tuple', INT32);

export function* joinRelations(node: JoinNode, left: Relation, right: Relation, most: number): Steps<Relation> {
  const { pairs, isNarrowed } = (yield* joinedPairs(node, left, right, most)) ?? {};
  if (!pairs || !isNarrowed) return node.kind === 'join' && !node.left.input.changing ? right : left;
  if (node.kind === 'join') return pairs;
  const byLeft = yield* bucketsOf(pairs.supports.length, [pairs.columns.get(LEFT_TUPLE)!]);
  const supports = left.supports.map((own, tuple) =>
    unionOf([own, ...(byLeft.get(tuple) ?? []).map((pair) => pairs.supports[pair]!)]),
  );
  return { supports, columns: left.columns, compares: pairs.compares };
}
