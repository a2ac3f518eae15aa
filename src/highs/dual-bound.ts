// A solver works within tolerances, so its optimum proves nothing. Any multipliers of the rows do give a true bound,
// by Lagrangian duality and since all columns are bounded (Neumaier and Shcherbina). The solver's duals give a good one.
import type { LinearProgram, RelaxedNode } from '../exact/index.js';

export function dualBound(
  { rows, costs, offset }: Pick<LinearProgram, 'rows' | 'costs' | 'offset'>,
  { lower, upper }: RelaxedNode,
  multipliers: Float64Array,
): { bound: number; reducedCosts: Float64Array } {
  const reducedCosts = costs.slice();
  const sizes = costs.map(Math.abs);
  let bound = offset;
  let magnitude = Math.abs(offset);
  rows.forEach((row, index) => {
    const multiplier = multipliers[index]!;
    const limit = multiplier * (multiplier > 0 ? row.lower : row.upper);
    if (!Number.isFinite(limit)) return;
    bound += limit;
    magnitude += Math.abs(limit);
    row.columns.forEach((column, at) => {
      reducedCosts[column]! -= multiplier * row.factors[at]!;
      sizes[column]! += Math.abs(multiplier * row.factors[at]!);
    });
  });
  reducedCosts.forEach((cost, column) => {
    bound += cost * (cost > 0 ? lower[column]! : upper[column]!);
    magnitude += sizes[column]! * Math.max(Math.abs(lower[column]!), Math.abs(upper[column]!), 1);
  });
  // The most that rounding can have added, in sums of this many terms.
  const error = 2 * (rows.length + costs.length + 2) * Number.EPSILON * magnitude;
  return { bound: bound - error, reducedCosts };
}
