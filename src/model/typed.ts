// Takes the types of ids, and of the fields that the schema does not name, from a problem.
import type { Field, Id, Problem, Schema } from './data-types.js';
import { modelNode, type Model } from './model.js';
import type { AllNamed } from './name-types.js';

type RowIn<P, T> = P[T & keyof P] extends readonly (infer Row)[] ? Row : P[T & keyof P];

/** Ids written out in a constant are still any strings or numbers. */
type Widened<Key> = Key extends string ? string : Key extends number ? number : Id;

type TableWith<Table, Row> = {
  readonly [F in keyof Table | (keyof Row & string)]: F extends keyof Table
    ? 'isId' extends keyof Table[F]
      ? Field<'text', Widened<Row[F & keyof Row]>> & { readonly isId?: true }
      : Table[F] & Schema[string][string]
    : Field<'carried', Row[F & keyof Row], never, undefined extends Row[F & keyof Row] ? 'optional' : 'given'>;
};

/**
 * The same model, typed by a problem: its solutions then have that problem's types of ids, and its other fields. A name
 * in `weights` or `replace` that none of its constraints has no longer compiles.
 *
 * @example const { solution } = await solve(typedBy(model, problem), problem);
 */
export function typedBy<S extends Schema, Names extends string, P extends Problem<S>>(
  model: Model<S, Names>,
  problem: P,
): Model<{ [T in keyof S]: [RowIn<P, T>] extends [never] ? S[T] : TableWith<S[T], RowIn<P, T>> }, Names | AllNamed>;
export function typedBy(model: unknown): unknown {
  modelNode(model);
  return model;
}
