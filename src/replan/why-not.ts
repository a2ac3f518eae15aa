import { decidedIn, hasValue, heldIn, linkOf, type Decided } from '../derived/decided.js';
import { Extension } from '../derived/extension.js';
import { refuseScoreLimits } from '../derived/listeners.js';
import { Director, openWorking } from '../director/director.js';
import type { ListDestination } from '../director/types.js';
import { ConfigError } from '../errors.js';
import { diff } from '../explain/diff.js';
import { explain } from '../explain/explain.js';
import { describeItem, rowRef } from '../explain/rows.js';
import { describeConstraint, signed } from '../explain/summary.js';
import type { ConstraintChange } from '../explain/totals.js';
import { allOf, filtered, literal, negation, rowsIn, same } from '../model/compose.js';
import type { Id, Model, Problem, Schema } from '../model/index.js';
import { modelNode } from '../model/model.js';
import type { SpeltWeights } from '../model/name-types.js';
import type { ModelNode } from '../model/nodes.js';
import { suggest } from '../model/suggest.js';
import { withLevels } from '../plan/lower/weights.js';
import { isRecord } from '../problem/copy.js';
import type { Dataset, PlainRow } from '../problem/dataset.js';
import { describeValue } from '../problem/describe.js';
import { loadProblem } from '../problem/load.js';
import { toSolution } from '../problem/solution.js';
import type { Score } from '../score/score.js';
import { findAskedRow, findRow, findTable } from '../scoring/find.js';
import { checkOptions } from '../scoring/options.js';
import { refuse } from '../solver/config/shape.js';
import { Comparison } from './comparison.js';
import { splitOptions } from './options.js';
import { policyFields, type ChangePolicy } from './policy.js';
import { describeChanges, repair, type ReplanOptions, type ReplanResult } from './replan.js';

/** What one row should have. */
export interface Proposal<S extends Schema = Schema> {
  readonly table: keyof S & string;
  readonly id?: Id;
  /** The row's position, for a table with no id. */
  readonly index?: number;
  /** By variable or list, as `recommend` gives them. With no `position`, any place in that owner's list will do. */
  readonly values: Readonly<Record<string, Id | boolean | null | ListDestination>>;
}

/** The solution has the proposed values. `changed` includes them. */
export interface WhyNotResult<S extends Schema> extends ReplanResult<S> {
  /** The score minus that of the given solution, level by level. */
  readonly change: Score;
  /** The constraints whose total differs after the repair. */
  readonly constraints: readonly ConstraintChange[];
  /** The constraints that lose by the proposal alone, before any repair. */
  readonly breaks: readonly ConstraintChange[];
}

interface Demand {
  readonly decided: Decided;
  readonly value: Proposal['values'][string];
  /** For a place in a list: the owner's id, or its index if it has none. */
  readonly owner: Id | null;
}

const isLoose = ({ value }: Demand) => isRecord(value) && value.position === undefined;

/**
 * Gives one row the values that somebody asks for, repairs the rest with few changes, and says what that costs.
 * @example
 * const { summary } = await whyNot(model, roster, { table: 'shifts', id: 'mon-night', values: { nurse: 'ann' } });
 */
export async function whyNot<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  solution: NoInfer<Problem<S>>,
  proposal: NoInfer<Proposal<S>>,
  options: NoInfer<ReplanOptions<S>> & SpeltWeights<Names, Known> = {},
): Promise<WhyNotResult<S>> {
  const node = withLevels(modelNode(model), options?.weights);
  checkOptions('The proposal', proposal, ['table', 'id', 'index', 'values']);
  const { own: policy, config } = splitOptions<ChangePolicy>(model, options, policyFields(node.score));
  refuseScoreLimits('whyNot', config);
  const data = loadProblem(node.schema, solution);
  const table = findTable(data, proposal.table);
  const row = findAskedRow('whyNot', table, proposal);
  const given = toSolution(data, data.initial);
  const demands = demandsOf(data, table.name, proposal.values);
  // An element that has the wanted owner already stays where it is.
  const edits = demands.filter(
    (each) => !isLoose(each) || heldIn(node.schema, given, each.decided)[row]!.value !== each.owner,
  );
  const forced = withDemands(node, given, row, edits);
  // Where any place in a list will do, the repair starts with none, so that leaving the first is no further change.
  const loosened = edits.map((demand) => (isLoose(demand) ? { ...demand, value: null } : demand));
  const start = edits.some(isLoose) ? withDemands(node, given, row, loosened) : forced;
  const extension = new Extension(node, start);
  for (const demand of demands) (demand.decided.node.kind === 'list' ? holdPlace : pinValue)(extension, demand, row);
  const result = (await repair(new Comparison(node, given, start), extension, policy, config)) as ReplanResult<S>;

  const { weights } = config;
  const compare = (plan: unknown) => diff(model, given as Problem<S>, plan as Problem<S>, { weights });
  const { change, constraints } = compare(result.solution);
  const breaks = compare(forced).constraints.filter((each) => each.change.levels.some((level) => level < 0));
  const { feasible } = result.score;
  const broken = feasible ? [] : explain(model, result.solution as Problem<S>, { weights }).constraints;
  const lines = [
    `${describeItem(rowRef(table, row))}: ${feasible ? `possible, for ${signed(change)}` : 'no feasible plan with this was found'}`,
    ...(breaks.length > 0 ? [`Unrepaired, it breaks ${breaks.map(({ name }) => name).join(', ')}`] : []),
    ...constraints.map((each) => `  ${each.name}: ${signed(each.change)}`),
    ...broken.filter(({ score }) => !score.feasible).flatMap((total) => describeConstraint(total)),
    ...describeChanges(result),
  ];
  return { ...result, change, constraints, breaks, summary: lines.join('\n') };
}

function demandsOf({ schema, tables }: Dataset, table: string, values: unknown): Demand[] {
  const own = decidedIn(schema).filter((decided) => decided.table === table);
  if (!isRecord(values) || Object.keys(values).length === 0) {
    refuse('values', values, `an object with a value, such as { ${own[0]?.field ?? 'variable'}: … }`);
  }
  return Object.entries(values).map(([name, value]) => {
    const decided = own.find((each) => each.field === name || each.name === name);
    if (!decided) {
      const hint = suggest(
        name,
        own.map(({ field }) => field),
      );
      throw new ConfigError(`values names ${describeValue(name)}, but ${table} has no such variable or list.${hint}`);
    }
    if (decided.node.kind === 'list' && value !== null && !isRecord(value)) {
      refuse(`values.${name}`, value, '{ owner }, { owner, position } or null');
    }
    if (value === null && !decided.node.allowUnassigned) {
      throw new ConfigError(`values.${name} is null, but ${decided.name} does not allow unassigned rows.`);
    }
    const owners = tables.get(decided.holder)!;
    const owner =
      decided.node.kind === 'list' && value !== null ? findRow(owners, (value as ListDestination).owner) : null;
    return { decided, value: value as Demand['value'], owner: owner === null ? null : (owners.ids[owner] ?? owner) };
  });
}

/** The director refuses what is pinned, unknown or not permitted. */
function withDemands(model: ModelNode, plan: PlainRow, index: number, demands: readonly Demand[]): PlainRow {
  const bare = { ...model, constraints: [], calculator: undefined };
  const director = new Director(openWorking(bare, plan, { backend: 'js' }), {});
  for (const { decided, value } of demands) {
    const { holder, field, node } = decided;
    if (node.kind === 'variable') director.setVariable(holder, { index }, field, value);
    else if (value === null) director.unassignElement(holder, field, { index });
    else director.assignElement(holder, field, { index }, value as ListDestination);
  }
  return director.cloneSolution();
}

function pinValue(extension: Extension, { decided: { holder, field } }: Demand, asked: number): void {
  extension.addField(holder, `${field} proposed`, { kind: 'pin', variable: field }, (row) => row === asked);
}

function holdPlace(extension: Extension, { decided, value, owner }: Demand, asked: number): void {
  const isAsked = extension.addFlag(decided.table, 'proposed', (row) => row === asked);
  const tests = [hasValue(extension, decided, 'proposed', () => owner)];
  const position = (value as ListDestination | null)?.position;
  if (position !== undefined) tests.push(same(linkOf(extension, decided, 'index'), literal(position)));
  extension.require(filtered(rowsIn(decided.table), allOf([isAsked, negation(allOf(tests))])));
}
