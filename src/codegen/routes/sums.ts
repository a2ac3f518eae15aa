// The holes for the sums of a route, and for the penalty terms that depend on them.
import { ZERO as NOTHING } from '../../plan/ir/algebra.js';
import type { Expr, Sym } from '../../plan/ir/expr.js';
import type { Amounts, Edges, RoutePlan } from '../../plan/routes/plan.js';
import type { Env, Expressions } from '../expression.js';
import { ROUTE_TERM_BYTES } from '../kernel.generated.js';
import { typeFor } from '../layout.js';
import { add, convert, int, load, multiply, ONE, operation, type Code } from '../link/code.js';
import type { FunctionWriter, Hole, Holes } from '../link/function.js';
import { bound, chosen, sumOf } from './choices.js';

export function sumHoles({ sums, owner, from, to }: RoutePlan, expressions: Expressions): Holes {
  const adding =
    (part: keyof Amounts, ...symbols: Sym[]): Hole =>
    (out, address, sign, ...values) =>
      sums.forEach((sum, index) => {
        if (sum[part] === NOTHING) return;
        const amount = expressions.code(sum[part], bound(symbols, values));
        out.run('addToRouteSum', [address!, int(index), multiply(amount, sign!)]);
      });
  return {
    addFirstEdge: adding('first', owner, to),
    addInnerEdge: adding('inner', owner, from, to),
    addLastEdge: adding('last', owner, from),
    addVisit: adding('visit', owner, to),
  };
}

/** `firstTerm` is the index of the sums' first term. */
export function termHoles(routes: RoutePlan, expressions: Expressions, termBase: number, firstTerm: number): Holes {
  const { penaltyTerms, sums, owner, from, to, size } = routes;
  const weightOf = (index: number) => load('f64', int(termBase + (firstTerm + index) * ROUTE_TERM_BYTES));
  const weighted = (exprs: readonly Expr[], env: Env): Code =>
    sumOf(
      exprs.flatMap((expr, index) =>
        expr === NOTHING
          ? []
          : operation('f64', 'f64.mul', [convert(expressions.code(expr, env), 'f64'), weightOf(index)]),
      ),
    );
  const edgeCost =
    (part: keyof Edges, ...symbols: Sym[]): Hole =>
    (_, ...values) =>
      weighted(
        penaltyTerms.map((penaltyTerm) => penaltyTerm.edgeCost[part]),
        bound(symbols, values),
      );
  /** With an element, the route counts it too. */
  const routeEnv = (out: FunctionWriter, [address, count, ownerRow, element]: Code[]): Env => {
    const env = bound([owner, size], [ownerRow!, out.hold(element ? add(count!, ONE) : count!)]);
    if (element) env.set(to, element);
    sums.forEach(({ symbol, visit }, index) => {
      const total = convert(out.result('longAt', [address!, int(index)]), typeFor(symbol));
      env.set(symbol, out.hold(element ? convert(add(total, expressions.code(visit, env)), typeFor(symbol)) : total));
    });
    return env;
  };
  const penalties = penaltyTerms.map(({ penalty }) => penalty);
  const cost: Hole = (out, ...values) => weighted(penalties, routeEnv(out, values));
  const ofTerm = (out: FunctionWriter, penaltyTerm: Code, exprs: readonly Expr[], env: Env) =>
    chosen(
      out,
      penaltyTerm,
      exprs.map((expr) => expressions.code(expr, env)),
      firstTerm,
    );
  return {
    firstEdgeCost: edgeCost('first', owner, to),
    innerEdgeCost: edgeCost('inner', owner, from, to),
    lastEdgeCost: edgeCost('last', owner, from),
    routeCost: cost,
    routeCostWith: cost,
    routePenalty: (out, penaltyTerm, ...values) => ofTerm(out, penaltyTerm!, penalties, routeEnv(out, values)),
    unassignedPenalty: (out, penaltyTerm, ...values) =>
      ofTerm(
        out,
        penaltyTerm!,
        penaltyTerms.map(({ unassigned }) => unassigned),
        bound([to], values),
      ),
  };
}
