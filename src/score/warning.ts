/** Something in a constraint that is allowed, but is probably a slip. */
export interface Warning {
  readonly kind: 'negative weight' | 'unknown id' | 'slow path' | 'precedence cycle';
  /** The constraint's name, or `table.field` for a shadow or a variable. */
  readonly name: string;
  readonly message: string;
}

/** To be spread into a result, which has no such property if there are none. */
export const asProperty = (warnings: readonly Warning[]) => (warnings.length > 0 ? { warnings } : {});
