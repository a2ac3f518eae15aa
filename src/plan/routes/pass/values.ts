// Lowers the model's expressions for one step of the forward pass. Whatever a step reads of another stop is a symbol,
// which the step at that stop defines.
import { NONE } from '../../../problem/dataset.js';
import { add, constant, eq, max, min, ne, ONE, or, select, symbol, ZERO } from '../../ir/algebra.js';
import type { Expr, Range, Sym } from '../../ir/expr.js';
import { symbolsOfAll } from '../../ir/graph.js';
import { FLAG } from '../../ir/intervals.js';
import type { EntityTable } from '../../ir/plan.js';
import { overArms, substitution } from '../../ir/rewrite.js';
import { shadowKey } from '../../layout.js';
import { readShadow } from '../../lower/fields.js';
import { rowValue, type Value } from '../../lower/values.js';
import { LINK } from '../../records.js';
import type { Partners } from '../partners.js';
import { Unfit, type PassSource, type PassValue } from '../plan.js';
import { RouteReader, type Stand, type Subject } from '../reader.js';
import { byStand } from '../sums.js';
import { readsOnly } from '../terms.js';

type Nullable = Pick<Value, 'value' | 'isNull'>;
type Definition = (reader: PassReader) => Expr;

/** How many stops back or ahead a formula may reach. */
const FARTHEST = 4;

export class PassValues {
  /** NONE while the partner is unassigned. */
  readonly partnerOwner: Sym;
  /** The symbols that hold a row of the route, with how far ahead of `to` that is. */
  readonly offsets = new Map<Expr, number>();
  private readonly symbols = new Map<string, Sym>();
  private readonly definitions = new Map<Sym, { source: PassSource; define: Definition }>();
  private readonly readers = new Map<Stand, PassReader>();

  constructor(
    readonly subject: Subject,
    readonly partners: Partners,
  ) {
    const { owner, from, to, next } = subject;
    this.partnerOwner = symbol('partner owner', { min: NONE, max: owner.max });
    [from, to, next].forEach((row, at) => this.offsets.set(row, at - 1));
  }

  reader(stand: Stand): PassReader {
    if (!this.readers.has(stand)) this.readers.set(stand, new PassReader(this, stand));
    return this.readers.get(stand)!;
  }

  /** The symbol for what `define` gives at another stop. */
  symbolFor(source: PassSource, name: string, range: Range, define: Definition): Sym {
    const key = `${source} ${name}`;
    if (!this.symbols.has(key)) {
      this.symbols.set(key, symbol(key, range));
      this.definitions.set(this.symbols.get(key)!, { source, define });
    }
    return this.symbols.get(key)!;
  }

  /** The values that the expressions read, at any remove. Throws if no pass can work one of them out. */
  neededBy(exprs: Iterable<Expr>): PassValue[] {
    const values: PassValue[] = [];
    const needed = symbolsOfAll(exprs);
    for (const each of needed) {
      const definition = this.definitions.get(each);
      if (!definition) continue;
      const value = byStand((stand) => definition.define(this.reader(stand)));
      if (definition.source === 'next') this.checkBackward(value);
      values.push({ symbol: each, source: definition.source, value });
      for (const read of symbolsOfAll(Object.values(value))) needed.add(read);
    }
    return values;
  }

  private checkBackward({ middle, first, last, alone }: PassValue['value']): void {
    const { owner, to, next } = this.subject;
    const ahead = [...this.definitions].flatMap(([each, { source }]) => (source === 'next' ? [each] : []));
    const isBackward = [middle, last].every((value) => readsOnly(value, owner, to, next, ...ahead));
    if (!isBackward || middle !== first || last !== alone) throw new Unfit();
  }
}

export class PassReader extends RouteReader {
  /** For each shadow that has been lowered, the partner's shadows that it reads in this step, and through which row. */
  readonly partnerReads = new Map<string, { row: Expr; field: string }[]>();
  private readonly shadows = new Map<string, Nullable>();
  private readonly lowering: string[] = [];

  constructor(
    private readonly values: PassValues,
    stand: Stand,
  ) {
    super(values.subject, stand);
  }

  override cell(table: EntityTable, row: Expr, cell: number): Expr {
    const { list } = this.subject;
    if (table !== list.elements || row.max === NONE) return super.cell(table, row, cell);
    return overArms(row, (arm) => {
      const unlessNull = (value: Expr) => select(eq(arm, NONE), constant(NONE), value);
      if (arm.max === NONE) return arm;
      if (cell === list.elementCell + LINK.owner) return unlessNull(this.ownerOf(arm));
      const offset = this.values.offsets.get(arm);
      if (offset === undefined) throw new Unfit();
      if (cell === this.context.layout.indexCells.get(list)) {
        return this.valueAt(offset, 'index', this.subject.to, (reader) => reader.index());
      }
      const step = cell === list.elementCell + LINK.previous ? -1 : cell === list.elementCell + LINK.next ? 1 : 0;
      if (step === 0) throw new Unfit();
      return step * offset < 0 ? unlessNull(this.rowAt(offset + step)) : this.rowAt(offset + step);
    });
  }

  override shadow(table: string, field: string, row: Value): Nullable {
    if (table !== this.subject.list.elements.name) return super.shadow(table, field, row);
    const part = (name: keyof Nullable) => overArms(row.value, (arm) => this.shadowOf(arm, field)[name]);
    return { value: part('value'), isNull: part('isNull') };
  }

  /** Of the element `to`. */
  ownShadow(field: string): Nullable {
    if (!this.shadows.has(field)) {
      const { list, to } = this.subject;
      this.partnerReads.set(field, []);
      this.lowering.push(field);
      try {
        this.shadows.set(field, this.formula(list.elements.name, field, to));
      } finally {
        this.lowering.pop();
      }
    }
    this.notePartnerReads(this.partnerReads.get(field)!);
    return this.shadows.get(field)!;
  }

  /** What `define` gives at the stop that is `offset` ahead of `to`, or `blank` if there is no such stop. */
  valueAt(offset: number, name: string, range: Range, define: Definition, blank = range.min): Expr {
    if (offset === 0) return define(this);
    const step = Math.sign(offset);
    if (Math.abs(offset) > FARTHEST) throw new Unfit();
    if (this.rowAt(step).max === NONE) return constant(blank);
    return this.values.symbolFor(step < 0 ? 'previous' : 'next', `${name} ${offset}`, range, (reader) =>
      reader.valueAt(offset - step, name, range, define, blank),
    );
  }

  private notePartnerReads(reads: readonly { row: Expr; field: string }[]): void {
    if (this.lowering.length > 0) this.partnerReads.get(this.lowering.at(-1)!)!.push(...reads);
  }

  private rowAt(offset: number): Expr {
    const { to } = this.subject;
    if (offset === 0) return to;
    if (Math.abs(offset) === 1) return this.linksOf(to)[offset < 0 ? LINK.previous : LINK.next]!;
    const step = Math.sign(offset);
    if (Math.abs(offset) > FARTHEST) throw new Unfit();
    const row = this.valueAt(step, `row ${offset}`, { min: NONE, max: to.max }, (reader) =>
      reader.rowAt(offset - step),
    );
    if (row.kind === 'symbol') this.values.offsets.set(row, offset);
    return row;
  }

  private index(): Expr {
    const { to } = this.subject;
    return min(add(this.valueAt(-1, 'index', to, (reader) => reader.index(), NONE), 1), to.max); // prettier-ignore
  }

  private ownerOf(row: Expr): Expr {
    if (this.values.offsets.has(row)) return this.linksOf(this.subject.to)[LINK.owner]!;
    if (this.values.partners.pairWith(row) === 'itself') throw new Unfit();
    return this.values.partnerOwner;
  }

  private shadowOf(row: Expr, field: string): Nullable {
    if (row.max === NONE) return { value: ZERO, isNull: ONE };
    const offset = this.values.offsets.get(row);
    if (offset === 0) return this.ownShadow(field);
    const { name, cells } = this.subject.list.elements;
    const stored = this.context.layout.shadows.get(shadowKey(name, field))!;
    const range = readShadow(stored, rowValue(name, row), (cell) => symbol(field, cells[cell]!)).value;
    const isSet = stored.isNull === undefined || stored.isSetWhenAssigned;
    const at = (part: keyof Nullable, within: Range) => {
      const define: Definition = (reader) => reader.ownShadow(field)[part];
      return offset === undefined
        ? this.values.symbolFor('partner', `${field}.${part}`, within, define)
        : this.valueAt(offset, `${field}.${part}`, within, define);
    };
    const assigned = { value: at('value', range), isNull: isSet ? ZERO : at('isNull', FLAG) };
    const { value, isNull } = offset === undefined ? this.ofPartner(row, field, assigned) : assigned;
    return { value, isNull: or(eq(row, NONE), isNull) };
  }

  private ofPartner(row: Expr, field: string, assigned: Nullable): Nullable {
    const { to } = this.subject;
    const isAssigned = ne(this.ownerOf(row), NONE);
    this.notePartnerReads([{ row, field }]);
    // What an unassigned element reads of its partner must not matter, which is checked below.
    if (this.stand === 'unassigned') return assigned;
    const { value, isNull } = this.values.reader('unassigned').ownShadow(field);
    if (!readsOnly(isNull, to) || (isNull !== ONE && !readsOnly(value, to))) throw new Unfit();
    const ofRow = substitution(new Map([[to, max(row, 0)]]));
    return {
      value: isNull === ONE ? assigned.value : select(isAssigned, assigned.value, ofRow(value)),
      isNull: select(isAssigned, assigned.isNull, ofRow(isNull)),
    };
  }
}
