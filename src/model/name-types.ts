// Finds, at compile time, a misspelt name of a constraint.
//
// A model's type need not list all its names, since a variable may be given a model with more constraints than it began
// with. So names are checked only for a model that `typedBy` has marked.

/** Stands among the names of such a model. */
export type AllNamed = '(no other names)';

type Slips<Name extends string, Known extends string> = string extends Name
  ? never
  : Name extends Known
    ? never
    : AllNamed extends Known
      ? `No constraint is named '${Name}'.`
      : never;

/** `T`, or the message if one of the names is misspelt. */
export type UnlessMisspelt<T, Names extends string, Known extends string> = [Slips<Names, Known>] extends [never]
  ? T
  : Slips<Names, Known>;

/** A look-up and no condition, so that a name which is a type parameter is judged by its constraint. */
type Weight<Name extends string, Known extends string> = {
  right: unknown;
  wrong: Slips<Name, Known>;
}[Name extends unknown ? ([Slips<Name, Known>] extends [never] ? 'right' : 'wrong') : never];

/** Joined to the options of a call, it checks the names in `weights` against those of the model. */
export interface SpeltWeights<Names extends string, Known extends string> {
  readonly weights?: { readonly [Name in Names]?: Weight<Name, NoInfer<Known>> } | undefined;
}
