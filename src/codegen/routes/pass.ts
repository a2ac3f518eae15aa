// Fills the holes of assembly/routing/pass/holes.ts. A value takes 8 bytes of a stop's record, whatever its type.
import type { Sym } from '../../plan/ir/expr.js';
import type { ByStand, Concatenation, Pass, PassSource, PassValue, RoutePlan } from '../../plan/routes/plan.js';
import type { Expressions } from '../expression.js';
import { PASS_RECORD_BYTES } from '../kernel.generated.js';
import { typeFor, type Layout } from '../layout.js';
import {
  add,
  both,
  compare,
  constant,
  convert,
  int,
  load,
  ONE,
  subtract,
  ZERO,
  type Code,
  type Operator,
} from '../link/code.js';
import type { FunctionWriter, Hole, Holes } from '../link/function.js';
import type { Linker } from '../link/linker.js';
import { bound, sumOf } from './choices.js';

interface Tools {
  readonly layout: Layout;
  readonly expressions: Expressions;
  readonly linker: Linker;
}

const longAt = (address: Code, index: number): Code => load('i64', address, 8 * index);

function setLongs(out: FunctionWriter, address: Code, values: readonly Code[], first = 0): void {
  values.forEach((value, index) => out.run('setLong', [address, int(first + index), value]));
}

function loaded(values: readonly { readonly symbol: Sym }[], address: Code): [Sym, Code][] {
  return values.map(({ symbol }, index) => [symbol, load(typeFor(symbol), address, 8 * index)]);
}

export function passHoles(routes: RoutePlan, tools: Tools): Holes {
  const { pass } = routes;
  const emitter = pass && new PassEmitter(routes, pass, tools);
  tools.linker.fix({
    hasPass: pass !== undefined,
    passTermCount: pass?.terms.length ?? 0,
    passReadsNext: pass?.readsNext ?? false,
    passIsLinked: pass?.isLinked ?? false,
    passMayReward: pass?.terms.some(({ mayReward }) => mayReward) ?? false,
    ...(emitter?.sizes() ?? { passBytes: 0, backwardBytes: 0, suffixBytes: 0, sharedBytes: 0 }),
  });
  return emitter?.holes() ?? {};
}

class PassEmitter {
  private readonly carried: readonly PassValue[];
  private readonly backward: readonly PassValue[];
  private readonly shared: readonly PassValue[];
  private readonly entries: Concatenation['entries'];
  /** Where the carried values start in a record, in longs. */
  private readonly firstCarried: number;
  private readonly newlyShared: number;

  constructor(
    private readonly routes: RoutePlan,
    private readonly pass: Pass,
    private readonly tools: Tools,
  ) {
    const from = (source: PassSource) => pass.values.filter((value) => value.source === source);
    [this.carried, this.backward, this.shared] = [from('previous'), from('next'), from('partner')];
    this.entries = pass.concatenation?.entries ?? [];
    const blocks = [pass.terms, this.backward, this.backward, this.shared, this.entries];
    this.firstCarried = PASS_RECORD_BYTES / 8 + blocks.flat().length;
    this.newlyShared = tools.layout.reserve(8 * this.shared.length);
  }

  sizes(): Record<string, number> {
    return {
      passReach: Math.max(1, ...this.pass.terms.map(({ reach = 1 }) => reach)),
      passBytes: 8 * (this.firstCarried + this.carried.length),
      backwardBytes: 8 * this.backward.length,
      sharedBytes: 8 * this.shared.length,
      suffixBytes: 8 * this.entries.length,
      newlyShared: this.newlyShared,
      passChanges: this.tools.layout.reserve(8 * this.pass.terms.length),
    };
  }

  holes(): Holes {
    const { linker, expressions } = this.tools;
    const { entries } = this;
    const { owner, from, to } = this.routes;
    return {
      waitsForPartner: (_, row) => expressions.code(this.pass.waitsForPartner, bound([to], [row!])),
      stepBackward: (out, ...values) => this.stepBackward(out, values),
      clearSuffix: (out, suffix) =>
        setLongs(
          out,
          suffix!,
          entries.map(({ empty }) => constant('i64', empty)),
        ),
      prependStep: (out, ...values) => {
        const env = new Map([...bound([owner, from, to], values), ...loaded(entries, values[3]!)]);
        setLongs(
          out,
          values[4]!,
          expressions.together(
            out,
            entries.map(({ longer }) => longer),
            env,
          ),
        );
      },
      reliefBetween: (out, fixed, reached, totals) =>
        this.costOf(
          out,
          (term) => subtract(longAt(this.pass.terms[term]!.reach ? reached! : totals!, term), longAt(fixed!, term)),
          'reliefFrom',
        ),
      walkPass: linker.defineHole(
        { parameters: ['i32', 'i32', 'i32', 'f64', 'i32'], result: 'f64' },
        (out, ...values) => out.result('walkStops', values, this.localHoles(out)),
      ),
      recordPass: linker.defineHole({ parameters: ['i32'], result: undefined }, (out, ...values) =>
        out.run('recordStops', values, this.localHoles(out)),
      ),
    };
  }

  /** The sum of what the operator makes of each term's index and change. */
  private costOf(out: FunctionWriter, changeOf: (term: number) => Code, operator: Operator, ...rest: Code[]): Code {
    return sumOf(this.pass.terms.map((_, term) => out.result(operator, [int(term), changeOf(term), ...rest])));
  }

  private stepBackward(out: FunctionWriter, [owner, to, next, ofNext, ofTo]: Code[]): void {
    const { routes, pass, backward } = this;
    const env = new Map([
      ...bound([routes.owner, routes.to, pass.next], [owner!, to!, next!]),
      ...loaded(backward, ofNext!),
    ]);
    const write = (stand: keyof ByStand) => () =>
      setLongs(
        out,
        ofTo!,
        this.tools.expressions.together(
          out,
          backward.map(({ value }) => value[stand]),
          env,
        ),
      );
    out.branch(compare('lt_s', next!, ZERO), write('last'), write('middle'));
  }

  private carriedIn(locals: readonly Code[]): [Sym, Code][] {
    return this.carried.map(({ symbol }, index) => [symbol, locals[index]!]);
  }

  private localHoles(writer: FunctionWriter): Holes {
    const { firstCarried } = this;
    const carried = this.carried.map(({ symbol }) => writer.lasting(typeFor(symbol)));
    const totals = this.pass.terms.map(() => writer.lasting('i64'));
    const stored = (record: Code, index: number) => load(carried[index]!.type, record, 8 * (firstCarried + index));
    const updating =
      (combine: typeof add): Hole =>
      (out, address) =>
        totals.forEach((total, term) => out.set(total, combine(total, longAt(address!, term))));
    return {
      loadCarried: (out, record) => carried.forEach((local, index) => out.set(local, stored(record!, index))),
      storeCarried: (out, record) => setLongs(out, record!, carried, firstCarried),
      carriedEquals: (_, record) =>
        carried.map((local, index) => compare('eq', local, stored(record!, index))).reduce(both, ONE),
      applySuffix: (out, suffix) => {
        const env = new Map([...this.carriedIn(carried), ...loaded(this.entries, suffix!)]);
        const results = this.tools.expressions.together(out, this.pass.concatenation?.results ?? [], env);
        results.map((code) => out.variable(code)).forEach((result, index) => out.set(carried[index]!, result));
      },
      addTotals: updating(add),
      subtractTotals: updating(subtract),
      storeTotals: (out, address) => setLongs(out, address!, totals),
      costOfTotals: (out, isExact) => this.costOf(out, (term) => totals[term]!, 'costOfChange', isExact!),
      takeStep: (out, ...values) => this.takeStep(out, values, carried, totals),
    };
  }

  private takeStep(out: FunctionWriter, values: Code[], carried: readonly Code[], totals: readonly Code[]): void {
    const { routes, pass } = this;
    const [owner, from, to, next, ofNext, partnerOwner, ofPartner] = values;
    const env = new Map([
      ...bound(
        [routes.owner, routes.from, routes.to, pass.next, pass.partnerOwner],
        [owner!, from!, to!, next!, partnerOwner!],
      ),
      ...this.carriedIn(carried),
      ...loaded(this.backward, ofNext!),
      ...loaded(this.shared, ofPartner!),
    ]);
    const steps = [
      ...[...this.carried, ...this.shared].map(({ value }) => value),
      ...pass.terms.map(({ penalty }) => penalty),
    ];
    const write = (stand: keyof ByStand) => () => {
      const codes = this.tools.expressions.together(
        out,
        steps.map((step) => step[stand]),
        env,
      );
      // A new value may be just another's old one, so all are worked out before any is set.
      const results = codes.splice(0, carried.length).map((code) => out.variable(code));
      const shared = codes
        .splice(0, this.shared.length)
        .map((code, index) => convert(code, typeFor(this.shared[index]!.symbol)));
      setLongs(out, int(this.newlyShared), shared);
      totals.forEach((total, term) => out.set(total, add(total, codes[term]!)));
      carried.forEach((local, index) => out.set(local, results[index]!));
    };
    const isLast = compare('lt_s', next!, ZERO);
    out.branch(
      compare('lt_s', from!, ZERO),
      () => out.branch(isLast, write('alone'), write('first')),
      () => out.branch(isLast, write('last'), write('middle')),
    );
  }
}
