// The parts of the kernel that are loaded only when a model or a search needs them. assembly/packs.js cuts them.
import type { Operator } from '../codegen/link/code.js';
import type { Plan } from '../plan/ir/plan.js';

export type ListPart = typeof import('./list-part.js');

export interface Parts {
  readonly listPart?: ListPart | undefined;
  readonly joinPart?: typeof import('../codegen/join-part.js') | undefined;
  /** Those of the searches. */
  readonly packs?: readonly string[];
}

const classic = () => import('./searches/classic.js');
const exact = () => import('../codegen/packs/exact.generated.js');

const PACKS: Partial<Record<Operator, () => Promise<{ pack: string }>>> = {
  searchClassically: classic,
  evolve: classic,
  polish: classic,
  runTreeSearch: exact,
};

export function needsListPart({ lists, shadows }: Plan): boolean {
  return lists.length + shadows.length > 0;
}

export async function loadParts(plan: Plan, searches: readonly Operator[] = []): Promise<Parts> {
  const loaders = new Set(searches.flatMap((search) => PACKS[search] ?? []));
  const hasJoin = (plan.guidance ?? plan).stages.some(({ nodes }) =>
    nodes.some((node) => 'left' in node && node.changing),
  );
  const [listPart, joinPart, ...packs] = await Promise.all([
    needsListPart(plan) ? import('./list-part.js') : undefined,
    hasJoin ? import('../codegen/join-part.js') : undefined,
    ...[...loaders].map((load) => load()),
  ]);
  return { listPart, joinPart, packs: packs.map(({ pack }) => pack) };
}
