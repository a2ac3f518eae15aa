// The one table of opcode numbers, and how to step over each instruction.
import type { ByteReader } from './bytes.js';

export type Type = 'i32' | 'i64' | 'f32' | 'f64' | 'v128';

export const TYPE_CODES: Readonly<Record<Type, number>> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };
export const NO_RESULT = 0x40;

const MISC = 0xfc;
const SIMD = 0xfd;

/** A prefixed opcode is its prefix times 256, plus its number. */
// prettier-ignore
export const OP = {
  unreachable: 0x00, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b,
  br: 0x0c, br_if: 0x0d, br_table: 0x0e, return: 0x0f, call: 0x10, drop: 0x1a, select: 0x1b,
  'local.get': 0x20, 'local.set': 0x21, 'local.tee': 0x22, 'global.get': 0x23, 'global.set': 0x24,
  'i32.load': 0x28, 'i64.load': 0x29, 'f64.load': 0x2b, 'i32.load8_s': 0x2c, 'i32.load16_s': 0x2e,
  'i32.store': 0x36, 'v128.store': 0xfd0b,
  'i32.const': 0x41, 'i64.const': 0x42, 'f32.const': 0x43, 'f64.const': 0x44,
  'i32.eqz': 0x45, 'i32.eq': 0x46, 'i32.ne': 0x47, 'i32.lt_s': 0x48, 'i32.lt_u': 0x49, 'i32.le_s': 0x4c,
  'i64.eq': 0x51, 'i64.ne': 0x52, 'i64.lt_s': 0x53, 'i64.le_s': 0x57,
  'i32.add': 0x6a, 'i32.sub': 0x6b, 'i32.mul': 0x6c, 'i32.div_u': 0x6e, 'i32.rem_s': 0x6f,
  'i32.and': 0x71, 'i32.or': 0x72, 'i32.xor': 0x73, 'i32.shr_s': 0x75,
  'i64.add': 0x7c, 'i64.sub': 0x7d, 'i64.mul': 0x7e, 'i64.div_u': 0x80, 'i64.rem_s': 0x81,
  'i64.and': 0x83, 'i64.xor': 0x85, 'i64.shr_s': 0x87,
  'f64.gt': 0x64, 'f64.ceil': 0x9b, 'f64.sqrt': 0x9f, 'f64.add': 0xa0, 'f64.mul': 0xa2, 'f64.div': 0xa3,
  'i32.wrap_i64': 0xa7, 'i64.extend_i32_s': 0xac, 'i64.trunc_f64_s': 0xb0, 
  'f64.convert_i32_s': 0xb7, 'f64.convert_i64_s': 0xb9,
  'v128.load': 0xfd00, 'i32x4.splat': 0xfd11, 'i64x2.splat': 0xfd12,
  'i32x4.extract_lane': 0xfd1b, 'i32x4.replace_lane': 0xfd1c, 'i64x2.extract_lane': 0xfd1d, 'i64x2.replace_lane': 0xfd1e,
  'i32x4.add': 0xfdae, 'i32x4.sub': 0xfdb1, 'i32x4.mul': 0xfdb5,
 
} as const;

export type OpName = keyof typeof OP;

function skipNumbers(reader: ByteReader, count: number): void {
  while (count-- > 0) reader.unsigned();
}

function refuse(opcode: string): never {
  throw new Error(`The linker does not know opcode ${opcode}.`);
}

function skipMisc(reader: ByteReader): void {
  const code = reader.unsigned();
  if (code <= 7) return; // saturating truncations
  if (code === 10) return skipNumbers(reader, 2); // memory.copy
  if (code === 11) return skipNumbers(reader, 1); // memory.fill
  refuse(`0xfc ${code}`);
}

function skipSimd(reader: ByteReader): void {
  const code = reader.unsigned();
  if (code <= 11 || code === 92 || code === 93) return skipNumbers(reader, 2); // loads and stores
  if (code <= 13)
    reader.at += 16; // v128.const and shuffle
  else if (code >= 21 && code <= 34)
    reader.at += 1; // lane access
  else if (code >= 84 && code <= 91)
    skipNumbers(reader, 3); // lane loads and stores
  else if (code > 255) refuse(`0xfd ${code}`);
}

/** Steps over what follows an opcode. Indirect calls are refused: the linker could not see through them. */
export function skipImmediates(opcode: number, reader: ByteReader): void {
  if (opcode >= OP['local.get'] && opcode <= OP['global.set']) return skipNumbers(reader, 1);
  if (opcode >= OP['i32.eqz'] && opcode <= 0xc4) return; // arithmetic and conversions
  if (opcode >= OP['i32.load'] && opcode <= 0x3e) return skipNumbers(reader, 2); // loads and stores
  if (opcode >= 0x3f && opcode <= OP['i64.const']) return skipNumbers(reader, 1); // memory size, integer constants
  switch (opcode) {
    case OP.unreachable:
    case 0x01: // nop
    case OP.else:
    case OP.end:
    case OP.return:
    case OP.drop:
    case OP.select:
      return;
    case OP.block:
    case OP.loop:
    case OP.if:
    case OP.br:
    case OP.br_if:
    case OP.call:
      return skipNumbers(reader, 1);
    case OP.br_table:
      return skipNumbers(reader, reader.unsigned() + 1);
    case OP['f32.const']:
      return void (reader.at += 4);
    case OP['f64.const']:
      return void (reader.at += 8);
    case MISC:
      return skipMisc(reader);
    case SIMD:
      return skipSimd(reader);
    default:
      refuse(`0x${opcode.toString(16)}`);
  }
}
