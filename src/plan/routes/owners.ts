// Finds the owners that the fast constraints cannot tell apart.
import type { RowLists } from '../../problem/dataset.js';
import { enumerate } from '../evaluate/enumerate.js';
import { isOperation, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { operandsOf, partsOf, symbolsOf } from '../ir/graph.js';
import { substitution } from '../ir/rewrite.js';
import type { RoutePlan } from './plan.js';
import { reads } from './terms.js';

export function ownerClassesOf(
  owner: Sym,
  {
    sums,
    penaltyTerms,
    cumuls,
    pass,
    pairRules,
  }: Pick<RoutePlan, 'sums' | 'penaltyTerms' | 'cumuls' | 'pass' | 'pairRules'>,
): Pick<RoutePlan, 'kinds' | 'profiles'> {
  const inside = sums.flatMap(({ inner, visit }) => [inner, visit]);
  const steps = pass ? [...pass.values.map(({ value }) => value), ...pass.terms.map(({ penalty }) => penalty)] : [];
  const owners = [pairRules.own.owner, pairRules.other.owner, ...(pass ? [pass.partnerOwner] : [])];
  const others = [
    ...[...steps.flatMap((step) => Object.values(step)), ...pairRules.terms.map(({ penalty }) => penalty)].flatMap(
      (expr) => factsReadOf(expr, owner, owners),
    ),
    ...sums.flatMap(({ first, last }) => [first, last]),
    ...penaltyTerms.map(({ penalty }) => penalty),
    ...cumuls.flatMap(({ start, gap, floor = ZERO, each, last }) => [start, gap, floor, each.penalty, last.penalty]),
  ];
  return { kinds: classesOf(owner, [...inside, ...others]), profiles: classesOf(owner, inside) };
}

/** What `expr` reads of any of the owners, as if of `owner`. Asking whether two are the same one reads nothing. */
function factsReadOf(expr: Expr, owner: Sym, others: readonly Sym[]): Expr[] {
  const onOwner = substitution(new Map(others.map((other) => [other, owner])));
  const isOwner = (part: Expr): boolean =>
    part.kind === 'select' ? isOwner(part.then) || isOwner(part.otherwise) : onOwner(part) === owner;
  return [...partsOf([expr])].flatMap((part) => {
    const operands = operandsOf(part);
    const isTest = (isOperation(part, 'eq') || isOperation(part, 'ne')) && operands.every(isOwner);
    return part.kind !== 'select' && !isTest && operands.some(isOwner) ? [onOwner(part)] : [];
  });
}

function classesOf(owner: Sym, exprs: readonly Expr[]): Int32Array {
  const keys = new Array<string>(owner.max + 1).fill('');
  const isOwners = (part: Expr) => symbolsOf(part).size === 1 && reads(part, owner);
  const note = (part: Expr, lists?: RowLists) =>
    enumerate(part, [owner]).forEach((value, row) => {
      keys[row] +=
        ` ${lists && value >= 0 ? lists.items.subarray(lists.starts[value], lists.starts[value + 1]) : value}`;
    });
  const parts = new Set(exprs);
  for (const part of parts) {
    if (isOwners(part)) note(part);
    else {
      // A set of the owner's counts by what it holds, and not by whose it is.
      const lists = part.kind === 'member' ? [part.lists] : part.kind === 'shared' ? [part.lists, part.otherLists] : [];
      operandsOf(part).forEach((operand, at) =>
        lists[at] && isOwners(operand) ? note(operand, lists[at]) : parts.add(operand),
      );
    }
  }
  const firsts = new Map<string, number>();
  return Int32Array.from(keys, (key, row) => firsts.get(key) ?? firsts.set(key, row).get(key)!);
}
