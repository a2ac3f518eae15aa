// Makes a module for one model from the kernel. Function indexes never change, so nothing is relocated: the kernel's
// own functions are rewritten in place and new ones go after them.
import { ByteReader, ByteWriter } from './bytes.js';
import type { Code } from './code.js';
import { FunctionWriter, type Holes } from './function.js';
import { SECTION, type KernelFunction, type KernelModule, type Signature } from './module.js';
import { OP, TYPE_CODES } from './opcodes.js';

/** Imports from this file of the kernel stay real calls. */
export const HOST_MODULE = 'host';
/** V8 in Node 20 inlines no wasm call, so helpers up to this many bytes are copied to where they are used. */
const SMALL_BODY = 150;
const FUNCTION_TYPE = 0x60;
const TRAP = Uint8Array.of(0, OP.unreachable, OP.end);

export type Body = (out: FunctionWriter, ...parameters: Code[]) => Code | void;

export class Linker {
  private readonly added: { signature: Signature; body: Body }[] = [];
  private readonly reach = new Map<number, ReadonlySet<KernelFunction>>();
  private readonly open = new Map<number, boolean>();

  /** `holes` are filled the same way everywhere. Any other hole is filled by the code that inlines its operator. */
  constructor(
    private readonly kernel: KernelModule,
    readonly holes: Holes,
  ) {}

  /** Adds a function and returns its index. The body is written when the module is. */
  define(signature: Signature, body: Body): number {
    return this.kernel.functions.length + this.added.push({ signature, body }) - 1;
  }

  indexOf(name: string): number {
    return this.kernel.exports.get(name)!;
  }

  functionAt(index: number): KernelFunction {
    return this.kernel.functions[index]!;
  }

  isHostCall(callee: KernelFunction): boolean {
    return callee.hole?.module === HOST_MODULE;
  }

  shouldInline(index: number): boolean {
    const callee = this.functionAt(index);
    return this.isOpen(index) || (callee.body.length <= SMALL_BODY && !callee.callees.has(index));
  }

  /** The host may throw and a hole may hold anything, so both count as touching every global. */
  mayTouch(index: number, global: number): boolean {
    if (index >= this.kernel.functions.length) return true;
    for (const reached of this.reachedFrom(index)) if (reached.hole || reached.globals.has(global)) return true;
    return false;
  }

  link(): Uint8Array<ArrayBuffer> {
    const code = new ByteWriter();
    let count = 0;
    this.kernel.functions.forEach((original, index) => {
      if (original.hole) return;
      code.sized(this.specialise(original, index));
      count++;
    });
    const types = new ByteWriter();
    const declarations = new ByteWriter();
    const firstType = new ByteReader(this.kernel.sections.find(({ id }) => id === SECTION.type)!.bytes).unsigned();
    // Writing a body may define further functions.
    for (let index = 0; index < this.added.length; index++) {
      const { signature, body } = this.added[index]!;
      const out = new FunctionWriter(this, signature);
      code.sized(out.finish(body(out, ...out.parameters)));
      types.byte(FUNCTION_TYPE);
      types.sized(Uint8Array.from(signature.parameters, (type) => TYPE_CODES[type]));
      types.sized(signature.result ? Uint8Array.of(TYPE_CODES[signature.result]) : Uint8Array.of());
      declarations.unsigned(firstType + index);
    }

    const module = new ByteWriter();
    module.copy(this.kernel.header);
    for (const { id, bytes } of this.kernel.sections) {
      module.byte(id);
      if (id === SECTION.type) module.sized(this.extend(bytes, types));
      else if (id === SECTION.function) module.sized(this.extend(bytes, declarations));
      else if (id === SECTION.code) module.sized(vector(count + this.added.length, code.finish()));
      else module.sized(bytes);
    }
    return module.finish();
  }

  private extend(section: Uint8Array, entries: ByteWriter): Uint8Array {
    const reader = new ByteReader(section);
    return vector(reader.unsigned() + this.added.length, section.subarray(reader.at), entries.finish());
  }

  private specialise(original: KernelFunction, index: number): Uint8Array {
    if (this.isOpen(index)) return TRAP;
    if (original.callees.size === 0) return original.body;
    const out = new FunctionWriter(this, original);
    out.inline(original, out.parameters, {});
    return out.finish();
  }

  /** An open function reaches a hole that only its user can fill, so it exists only as copies. */
  private isOpen(index: number): boolean {
    let open = this.open.get(index);
    if (open === undefined) {
      open = [...this.reachedFrom(index)].some(
        (reached) => reached.hole && !this.isHostCall(reached) && !Object.hasOwn(this.holes, reached.hole.name),
      );
      this.open.set(index, open);
    }
    return open;
  }

  private reachedFrom(index: number): ReadonlySet<KernelFunction> {
    const known = this.reach.get(index);
    if (known) return known;
    const reached = new Set([this.functionAt(index)]);
    for (const caller of reached) for (const callee of caller.callees) reached.add(this.functionAt(callee));
    this.reach.set(index, reached);
    return reached;
  }
}

function vector(count: number, ...parts: Uint8Array[]): Uint8Array {
  const out = new ByteWriter();
  out.unsigned(count);
  for (const part of parts) out.copy(part);
  return out.finish();
}
