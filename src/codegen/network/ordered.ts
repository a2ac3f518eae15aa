// Chooses between the kernel's ordered multisets. All hold positions from 1 up, and answer 0 for none.
import type { Range } from '../../plan/ir/expr.js';
import { widthOf, type Layout } from '../layout.js';
import { add, constant, convert, int, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';

const MASK_POSITIONS = 64;
const MAX_BIT_POSITIONS = 2048;
const MAX_BIT_BYTES = 1 << 24;

type Query = 'Count' | 'Below' | 'Above' | 'RunStart' | 'RunEnd';

export class OrderedSet {
  /** What one set takes in its cell. */
  readonly bytes: number;
  readonly form: 'mask' | 'bits' | 'tree';
  /** The number of bit words, or the address of the tree's free list. */
  private readonly shape: Code;

  constructor(
    layout: Layout,
    private readonly range: Range,
    sets: number,
  ) {
    const positions = widthOf(range) + 2;
    const words = Math.ceil(Math.max(positions, MASK_POSITIONS) / 32);
    const bitBytes = 4 * (words + positions);
    const isTree = positions > MAX_BIT_POSITIONS || sets * bitBytes > MAX_BIT_BYTES;
    this.form = isTree ? 'tree' : positions > MASK_POSITIONS ? 'bits' : 'mask';
    this.bytes = isTree ? 4 : bitBytes;
    this.shape = int(isTree ? layout.reserve(4) : words);
  }

  positionOf(value: Code): Code {
    return add(convert(value, 'i64'), constant('i64', 1 - this.range.min));
  }

  valueAt(position: Code): Code {
    return add(position, constant('i64', this.range.min - 1));
  }

  /** Gives the copies that were there before. */
  add(out: FunctionWriter, set: Code, position: Code, copies: Code): Code {
    return out.hold(out.result(`${this.form}Add`, [set, this.shape, position, copies]));
  }

  query(out: FunctionWriter, query: Query, set: Code, position: Code): Code {
    return out.result(`${this.form}${query}`, [set, this.shape, position]);
  }
}
