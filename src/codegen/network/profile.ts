// Wires the peak or the overload of a resource's profile, which lies in its group's cell.
import type { Cumulative } from '../../plan/ir/plan.js';
import { clamp, UNBOUNDED } from '../expression.js';
import { convert, int, multiply, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Flow, Wiring } from './flow.js';

export interface Profile {
  read(out: FunctionWriter, profile: Code): Code;
  update(out: FunctionWriter, profile: Code, batch: readonly Flow[]): void;
}

export function profileOf({ layout, expressions }: Wiring, { kind, symbol, ...operands }: Cumulative): Profile {
  const free = int(layout.reserve(4));
  return {
    read: (out, profile) => out.hold(clamp(out.hold(out.result(`${kind}Of`, [profile])), UNBOUNDED, symbol)),
    update(out, profile, batch) {
      for (const { env, copies } of batch) {
        const valueOf = (name: keyof typeof operands) => convert(expressions.code(operands[name], env), 'i64');
        const task = [valueOf('start'), valueOf('end'), multiply(valueOf('height'), copies)].map((each) =>
          out.hold(each),
        );
        if (kind === 'overload') out.run('addToOverload', [profile, valueOf('capacity'), ...task]);
        out.run('addToProfile', [profile, free, ...task]);
      }
    },
  };
}
