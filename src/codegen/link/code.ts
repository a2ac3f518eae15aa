// Values for the function writer. A value is a recipe: nothing is written until something takes it as an operand.
import type { KernelExports } from '../kernel.generated.js';
import { OP, type OpName, type Type } from './opcodes.js';

/** A function that the kernel exports. */
export type Operator = keyof KernelExports;

/** What a value needs of the function that it is written into. */
export interface CodeWriter {
  instruction(opcode: number, ...immediates: number[]): void;
  constant(type: Type, value: number): void;
  scope<T>(body: () => T): T;
  hold(code: Code): Code;
  result(name: Operator, values: readonly Code[]): Code;
}

export interface Code {
  readonly type: Type;
  readonly constant?: number;
  /** Set when the value is just a local. */
  readonly local?: number;
  /** Leaves the value on the stack. */
  readonly write: (out: CodeWriter) => void;
}

export type IntType = 'i32' | 'i64';

export function constant(type: Type, value: number): Code {
  return { type, constant: value, write: (out) => out.constant(type, value) };
}

export const int = (value: number): Code => constant('i32', value);
export const ZERO = int(0);
export const ONE = int(1);

export function operation(type: Type, name: OpName, operands: readonly Code[], ...immediates: number[]): Code {
  return {
    type,
    write(out) {
      for (const operand of operands) operand.write(out);
      out.instruction(OP[name], ...immediates);
    },
  };
}

/** For values that need statements first. The locals taken meanwhile are given back. */
export function computed(type: Type, build: (out: CodeWriter) => Code): Code {
  return { type, write: (out) => out.scope(() => build(out).write(out)) };
}

export function load(type: Type, address: Code, offset = 0, name = `${type}.load` as OpName): Code {
  return operation(type, name, [address], 0, offset);
}

/** A statement: it leaves nothing on the stack. */
export function store(address: Code, offset: number, value: Code): Pick<Code, 'write'> {
  return operation(value.type, `${value.type}.store` as OpName, [address, value], 0, offset);
}

export function convert(code: Code, type: Type): Code {
  if (code.type === type) return code;
  if (code.constant !== undefined) return constant(type, type === 'i32' ? code.constant | 0 : code.constant);
  if (type === 'f64') return operation(type, code.type === 'i32' ? 'f64.convert_i32_s' : 'f64.convert_i64_s', [code]);
  if (code.type === 'f64') return convert(operation('i64', 'i64.trunc_f64_s', [code]), type);
  return operation(type, type === 'i32' ? 'i32.wrap_i64' : 'i64.extend_i32_s', [code]);
}

const widest = (left: Code, right: Code): IntType => (left.type === 'i64' || right.type === 'i64' ? 'i64' : 'i32');

export function binary(
  name: 'add' | 'sub' | 'mul' | 'div_u' | 'rem_s' | 'and' | 'xor' | 'shr_s',
  left: Code,
  right: Code,
): Code {
  const type = widest(left, right);
  return operation(type, `${type}.${name}`, [convert(left, type), convert(right, type)]);
}

export function add(left: Code, right: Code): Code {
  const type = widest(left, right);
  if (left.constant === 0) return convert(right, type);
  if (right.constant === 0) return convert(left, type);
  if (left.constant !== undefined && right.constant !== undefined) return folded(type, left.constant + right.constant);
  return binary('add', left, right);
}

export function subtract(left: Code, right: Code): Code {
  return right.constant === undefined ? binary('sub', left, right) : add(left, folded(right.type, -right.constant));
}

export function multiply(left: Code, right: Code): Code {
  const type = widest(left, right);
  if (right.constant === undefined)
    return left.constant === undefined ? binary('mul', left, right) : multiply(right, left);
  if (left.constant !== undefined || right.constant === 0) return folded(type, (left.constant ?? 0) * right.constant);
  if (right.constant === -1) return binary('sub', constant(type, 0), left);
  return right.constant === 1 ? convert(left, type) : binary('mul', left, right);
}

function folded(type: Type, value: number): Code {
  return constant(type, type === 'i32' ? value | 0 : value);
}

export function compare(name: 'eq' | 'ne' | 'lt_s' | 'le_s', left: Code, right: Code): Code {
  if (left === right) return name === 'eq' || name === 'le_s' ? ONE : ZERO;
  if (left.constant !== undefined && right.constant !== undefined) {
    const difference = left.constant - right.constant;
    return int(
      Number({ eq: difference === 0, ne: difference !== 0, lt_s: difference < 0, le_s: difference <= 0 }[name]),
    );
  }
  const type = widest(left, right);
  return operation('i32', `${type}.${name}`, [convert(left, type), convert(right, type)]);
}

/** `both` and `either` take 0 or 1. */
export function both(left: Code, right: Code): Code {
  return left.constant === undefined && right.constant === undefined
    ? binary('and', left, right)
    : multiply(left, right);
}

export function either(left: Code, right: Code): Code {
  if (left.constant !== undefined) return left.constant ? left : right;
  if (right.constant !== undefined) return right.constant ? right : left;
  return operation('i32', 'i32.or', [left, right]);
}

export function not(test: Code): Code {
  return test.constant === undefined ? operation('i32', 'i32.eqz', [test]) : int(Number(!test.constant));
}

export function select(test: Code, then: Code, otherwise: Code): Code {
  if (then === otherwise) return then;
  const type = widest(then, otherwise);
  if (test.constant !== undefined) return convert(test.constant ? then : otherwise, type);
  return operation(type, 'select', [convert(then, type), convert(otherwise, type), test]);
}

export function extreme(name: 'min' | 'max', left: Code, right: Code): Code {
  if (left.constant !== undefined && right.constant !== undefined) {
    return constant(widest(left, right), Math[name](left.constant, right.constant));
  }
  return computed(widest(left, right), (out) => {
    const [first, second] = [out.hold(left), out.hold(right)];
    return name === 'min'
      ? select(compare('lt_s', first, second), first, second)
      : select(compare('lt_s', first, second), second, first);
  });
}
