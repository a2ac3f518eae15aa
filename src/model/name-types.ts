// Finds, at compile time, a misspelt name of a constraint.
//
// A model's type cannot list all its names, since a variable may be given a model with more constraints than it began
// with. So an unknown name is refused only where it is one slip away from a known one.

type Plain<Name extends string> = Name extends `${infer Head}${' ' | '-' | '_'}${infer Tail}`
  ? Plain<`${Head}${Tail}`>
  : Lowercase<Name>;

/** Whether one letter, added, dropped, changed or swapped with the next, is all that parts two names. A digit or
 * another last letter, as in 'Shift B', makes another name. */
type IsSlip<A extends string, B extends string> = [A, B] extends [
  `${infer X}${infer RestA}`,
  `${infer Y}${infer RestB}`,
]
  ? X extends Y
    ? IsSlip<RestA, RestB>
    : `${X}${Y}` extends `${string}${Digit}${string}`
      ? false
      : RestA extends B
        ? true
        : RestB extends A
          ? true
          : RestA extends ''
            ? false
            : RestA extends RestB
              ? true
              : RestA extends `${Y}${infer Rest}`
                ? RestB extends `${X}${Rest}`
                  ? true
                  : false
                : false
  : `${A}${B}` extends `${infer Last}${infer More}`
    ? Last extends `${Digit}`
      ? false
      : More extends ''
        ? true
        : false
    : true;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

type Meant<Name extends string, Known extends string> = Known extends unknown
  ? true extends IsSlip<Plain<Name>, Plain<Known>>
    ? Known
    : never
  : never;

type Slips<Name extends string, Known extends string> = string extends Name
  ? never
  : Name extends Known
    ? never
    : `No constraint '${Name}'. Did you mean '${Meant<Name, Known>}'?`;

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
