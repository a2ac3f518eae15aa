// The holes for the recurrences that are priced in constant time.
import type { Expr, Sym } from '../../plan/ir/expr.js';
import type { Cumul, RoutePlan } from '../../plan/routes/plan.js';
import type { Expressions } from '../expression.js';
import { EARLIEST_TIME } from '../kernel.generated.js';
import { constant, int } from '../link/code.js';
import type { Hole, Holes } from '../link/function.js';
import { bound, chosen } from './choices.js';

export function cumulHoles(
  { cumuls, owner, from, to }: RoutePlan,
  expressions: Expressions,
  hardLevels: number,
): Holes {
  /** Any value after those of `symbols` is the time. A missing expression is a time before all others. */
  const reading =
    (exprOf: (cumul: Cumul) => Expr | undefined, ...symbols: Sym[]): Hole =>
    (out, index, ...values) => {
      const codeOf = (cumul: Cumul) => {
        const expr = exprOf(cumul);
        const env = bound([...symbols, cumul.time].slice(0, values.length), values);
        return expr ? expressions.code(expr, env) : constant('i64', EARLIEST_TIME);
      };
      return chosen(out, index!, cumuls.map(codeOf));
    };
  const telling =
    (test: (cumul: Cumul) => boolean): Hole =>
    (out, index) =>
      chosen(
        out,
        index!,
        cumuls.map((cumul) => int(Number(test(cumul)))),
      );
  const isStrict = ({ level, each, last }: Cumul) => level < hardLevels && !!each.deadline && !!last.deadline;
  return {
    cumulStart: reading(({ start }) => start, owner, to),
    cumulGap: reading(({ gap }) => gap, owner, from, to),
    cumulFloor: reading(({ floor }) => floor, owner, from, to),
    cumulPenalty: reading(({ each }) => each.penalty, owner, to),
    cumulLastPenalty: reading(({ last }) => last.penalty, owner, from),
    cumulDeadline: reading(({ each }) => each.deadline, owner, to),
    cumulLastDeadline: reading(({ last }) => last.deadline, owner, from),
    cumulIsStrict: telling(isStrict),
    cumulOnlyRises: telling((cumul) => isStrict(cumul) && cumul.gap.min >= 0),
    cumulMayReward: telling(({ each, last }) => each.penalty.min < 0 || last.penalty.min < 0),
  };
}
