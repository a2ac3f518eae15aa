// Finds the scopes of the constraints: the sets of entities that the facts bring together in one match or group, such as
// two exams with a student in common, or the picks of one order. The search moves the members of a scope together.
import { finish, type Steps } from '../../problem/steps.js';
import type { Binding } from '../ir/expr.js';
import { inputsOf } from '../ir/graph.js';
import { spanOf } from '../ir/intervals.js';
import type { ConcatNode, Plan, PlanNode, SinkNode, SourceNode } from '../ir/plan.js';
import { joinRelations } from './relation-joins.js';
import {
  bucketsOf,
  columnOf,
  expanded,
  filterTuples,
  isKnown,
  knownBindings,
  selectTuples,
  unionOf,
  type Relation,
  type Scopes,
} from './relations.js';
import { shadowScopesOf } from './shadow-scopes.js';

/** The analysis goes through no more tuples than this, and leaves out the constraints that would need more. */
const MOST_TUPLES = 1_500_000;
/** No one node may use up more than this share of that. */
const NODE_SHARE = 0.25;
/** The scopes of one row of a shadow take as long as so many tuples. */
const TUPLES_PER_SHADOW_ROW = 50;

export function scopesOf(plan: Plan, mostTuples = Infinity): Scopes[] {
  return finish(findScopes(plan, mostTuples));
}

export function* findScopes(plan: Plan, mostTuples: number): Steps<Scopes[]> {
  const budget = Math.min(mostTuples, MOST_TUPLES);
  const found: Scopes[] = [];
  const seen = new Set<readonly number[]>();
  let left = budget;
  for (const { nodes } of plan.stages) {
    const relations = new Map<PlanNode, Relation>();
    for (const node of leadingToScopes(nodes)) {
      const inputs = inputsOf(node).map((input) => relations.get(input));
      if (!inputs.every((input) => input !== undefined)) continue;
      const relation = yield* relationOf(node, inputs, Math.min(left, NODE_SHARE * budget));
      yield;
      if (!relation) continue;
      relations.set(node, relation);
      if (relation !== inputs[0]) left -= relation.supports.length;
      if (node.kind === 'sink')
        found.push({ name: plan.constraints[node.constraint]!.name, ...scopesAt(node, relation, seen) });
    }
  }
  return [...found, ...shadowScopesOf(plan, left / TUPLES_PER_SHADOW_ROW)].filter(({ members }) => members.length > 0);
}

/** Leaves out the sinks that see one row at a time, and what only they need. */
function leadingToScopes(nodes: readonly PlanNode[]): PlanNode[] {
  const combining = new Set<PlanNode>();
  for (const node of nodes) {
    const combines = 'left' in node || 'keys' in node;
    if (combines || inputsOf(node).some((input) => combining.has(input))) combining.add(node);
  }
  const needed = new Set([...combining].flatMap(inputsOf));
  for (const node of nodes.toReversed()) if (needed.has(node)) inputsOf(node).forEach((input) => needed.add(input));
  return nodes.filter((node) => combining.has(node) || needed.has(node));
}

/** A soft sink adds only the scopes that no sink before it had. */
function scopesAt(sink: SinkNode, all: Relation, seen: Set<readonly number[]>): Omit<Scopes, 'name'> {
  const isNew = (support: readonly number[]) => !seen.has(support) && seen.add(support);
  const kept = [...all.supports.keys()].filter((tuple) => {
    const support = all.supports[tuple]!;
    return support.length > 1 && (isNew(support) || sink.blame !== undefined);
  });
  const relation = selectTuples(all, kept);
  const term = sink.blame?.term;
  const terms = term && isKnown(relation, term) ? columnOf(relation, term) : undefined;
  return { sink, members: relation.supports, terms, compares: relation.compares };
}

function* relationOf(node: PlanNode, inputs: readonly Relation[], most: number): Steps<Relation | undefined> {
  const input = inputs[0]!;
  switch (node.kind) {
    case 'source':
      return node.bound <= most ? rowsOf(node) : undefined;
    case 'filter':
      return filterTuples(input, node.test);
    case 'map':
      return { ...input, columns: new Map([...input.columns, ...knownBindings(input, node.bindings)]) };
    case 'expand':
      return isKnown(input, node.row) ? expanded(node, input, most) : input;
    case 'concat':
      return concatenated(node, inputs);
    case 'join':
    case 'exists':
    case 'absent':
      return yield* joinRelations(node, input, inputs[1]!, most);
    case 'group':
    case 'runs':
    case 'ranges':
      return yield* grouped(input, node.keys);
    case 'sink':
      return input;
  }
}

function rowsOf({ row, bound, table, changing }: SourceNode): Relation {
  const rows = Array.from({ length: bound === 0 ? 0 : spanOf(row) }, (_, at) => row.min + at);
  const supports = rows.map((number) => (table && changing && number >= 0 ? [table.first + number] : []));
  return { supports, columns: new Map([[row, rows]]), compares: false };
}

function concatenated({ branches }: ConcatNode, inputs: readonly Relation[]): Relation {
  const parts = branches.map(({ bindings }, at) => new Map(knownBindings(inputs[at]!, bindings)));
  const symbols = [...parts[0]!.keys()].filter((symbol) => parts.every((part) => part.has(symbol)));
  return {
    supports: inputs.flatMap(({ supports }) => supports),
    columns: new Map(symbols.map((symbol) => [symbol, parts.flatMap((part) => Array.from(part.get(symbol)!))])),
    compares: inputs.some(({ compares }) => compares),
  };
}

/** One tuple stands for all the groups that agree in the known keys. If only variables form the groups, nothing is gathered. */
function* grouped(input: Relation, keys: readonly Binding[]): Steps<Relation> {
  const known = knownBindings(input, keys);
  if (known.length === 0 && keys.length > 0) return { ...input, columns: new Map() };
  const columns = known.map(([, values]) => values);
  const groups = [...(yield* bucketsOf(input.supports.length, columns)).values()];
  return {
    supports: groups.map((tuples) => unionOf(tuples.map((tuple) => input.supports[tuple]!))),
    columns: new Map(known.map(([symbol, values]) => [symbol, groups.map(([first]) => values[first!]!)])),
    compares: input.compares || known.length < keys.length,
  };
}
