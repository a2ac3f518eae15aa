// Works out the terms of a recurrence for every mode and for every class of previous operation.
import { NONE } from '../../problem/dataset.js';
import { isKnownAtLoad } from '../evaluate/enumerate.js';
import { Frame } from '../evaluate/frame.js';
import { add, ONE, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { partsOfOne, symbolsOf } from '../ir/graph.js';
import { difference, sumOf } from '../ir/linear.js';
import { HORIZON, type Precedence, type Timings } from './plan.js';
import type { Recurrence, Term } from './recurrence.js';
import type { Modes } from './tasks.js';

/** Of modes, classes and stages together. */
const MOST_TIMINGS = 1_500_000;

/** The terms of one stage, by what they wait for. */
interface Parts {
  readonly earliest: Term[];
  readonly afterReady: Term[];
  readonly afterPrevious: Term[];
}

class TimingTable {
  private readonly frame = new Frame();
  readonly precedences: Precedence[] = [];

  constructor(
    private readonly recurrence: Recurrence,
    private readonly modes: Modes,
  ) {}

  private readsOnly(exprs: readonly Expr[], symbols: readonly Sym[]): boolean {
    return exprs.every((expr) => isKnownAtLoad(expr) && [...symbolsOf(expr)].every((each) => symbols.includes(each)));
  }

  partsOf(terms: readonly Term[], stage: number, stages: number): Parts | undefined {
    const { task, previous } = this.recurrence;
    const parts: Parts = { earliest: [], afterReady: [], afterPrevious: [] };
    const others: Term[] = [];
    for (const term of terms) {
      const { input } = term;
      if (!input) parts.earliest.push(term);
      else if (input.row === previous && input.stage === stage) parts.afterPrevious.push(term);
      else if (input.row === task.row && input.stage === stage - 1) parts.afterReady.push(term);
      else others.push(term);
    }
    if (others.length > 0) {
      const shared = stages === 1 ? this.addPrecedences(others) : undefined;
      if (!shared) return undefined;
      parts.afterReady.push({ input: undefined, offset: shared, when: ONE });
    }
    const exprs = Object.values(parts).flatMap((each: Term[]) => each.flatMap(({ offset, when }) => [offset, when]));
    return this.readsOnly(exprs, [task.mode, previous]) ? parts : undefined;
  }

  /** Splits the offsets into the part that they all share, which it returns, and a lag that the facts decide. */
  private addPrecedences(terms: readonly Term[]): Expr | undefined {
    const { task, members } = this.recurrence;
    const sums = terms.map(({ offset }) => difference(offset, ZERO));
    const isShared = ([part, factor]: readonly [Expr, number]) =>
      ![...symbolsOf(part)].some((each) => members.has(each)) &&
      sums.every((sum) => sum.terms.some((other) => other[0] === part && other[1] === factor));
    const shared = sums[0]!.terms.filter(isShared);
    const areAdded = terms.every(({ input, when }, at) => {
      const lag = add(sumOf(sums[at]!.terms.filter((term) => !isShared(term))), sums[at]!.offset);
      const exprs = [input!.row, lag, when];
      const [member, another] = [...members.keys()].filter((each) => exprs.some((expr) => symbolsOf(expr).has(each)));
      if (another || !this.readsOnly([...exprs, members.get(member!)?.row ?? ZERO], [task.mode, member!])) return false;
      for (let row = 0; row < this.modes.starts.length - 1; row++) {
        const own = this.precedencesOf(row, this.modes.starts[row]!, member, exprs);
        for (let mode = this.modes.starts[row]! + 1; mode < this.modes.starts[row + 1]!; mode++) {
          const same = ({ first, lag }: Precedence, at: number) => first === own[at]?.first && lag === own[at].lag;
          const other = this.precedencesOf(row, mode, member, exprs);
          if (other.length !== own.length || !other.every(same)) return false;
        }
        this.precedences.push(...own);
      }
      return true;
    });
    return areAdded ? sumOf(shared) : undefined;
  }

  private precedencesOf(second: number, mode: number, member: Sym | undefined, exprs: readonly Expr[]): Precedence[] {
    const { frame, recurrence } = this;
    frame.set(recurrence.task.mode, mode);
    const present = () => {
      const [first, lag, when] = exprs.map((expr) => frame.valueOf(expr)) as [number, number, number];
      return when && first !== NONE ? [{ first, second, lag }] : [];
    };
    if (!member) return present();
    const { lists, row } = recurrence.members.get(member)!;
    const at = frame.valueOf(row);
    const items = at === NONE ? [] : [...lists.items.subarray(lists.starts[at], lists.starts[at + 1])];
    return items.flatMap((item) => (frame.set(member, item), present()));
  }

  /** Gives the class of each row, and a row of each class. */
  private classesOf(stages: readonly Parts[]): { setupClasses: Int32Array; examples: number[] } {
    const { previous } = this.recurrence;
    const terms = stages.flatMap((parts) => Object.values(parts).flat() as Term[]);
    const tells = [
      ...new Set(terms.flatMap(({ offset, when }) => [offset, when].flatMap((expr) => partsOfOne(expr, previous)))),
    ];
    const classes = new Map<string, number>();
    const examples = [NONE];
    const setupClasses = new Int32Array(previous.max + 2);
    for (let row = 0; row <= previous.max; row++) {
      this.frame.set(previous, row);
      const signature = tells.map((expr) => this.frame.valueOf(expr)).join();
      if (!classes.has(signature)) classes.set(signature, examples.push(row) - 1);
      setupClasses[row + 1] = classes.get(signature)!;
    }
    return { setupClasses, examples };
  }

  private greatest(terms: readonly Term[]): number {
    let greatest = -Infinity;
    for (const { offset, when } of terms)
      if (this.frame.valueOf(when)) greatest = Math.max(greatest, this.frame.valueOf(offset));
    return greatest;
  }

  fill(stages: readonly Parts[]): Timings | undefined {
    const { task, previous } = this.recurrence;
    const { setupClasses, examples } = this.classesOf(stages);
    const [modes, classes] = [this.modes.rows.length, examples.length];
    if (modes * classes * stages.length > MOST_TIMINGS) return undefined;
    const table = new Int32Array(3 * modes * classes * stages.length);
    const longest = new Float64Array(previous.max + 1);
    let [latest, hasSetups, at] = [0, false, 0];
    for (let mode = 0; mode < modes; mode++) {
      this.frame.set(task.mode, mode);
      for (const [index, example] of examples.entries()) {
        this.frame.set(previous, example);
        let length = 0;
        for (const parts of stages) {
          const earliest = Math.max(this.greatest(parts.earliest), 0);
          const afterReady = parts.afterReady.length > 0 ? this.greatest(parts.afterReady) : 0;
          const afterPrevious = index === 0 ? afterReady : this.greatest(parts.afterPrevious);
          if (afterReady < 0 || afterPrevious < 0) return undefined;
          const before = at - 3 * stages.length;
          hasSetups ||=
            index > 0 && (afterReady !== table[before + 1] || (index > 1 && afterPrevious !== table[before + 2]));
          table.set([earliest, afterReady, afterPrevious], at);
          at += 3;
          latest = Math.max(latest, earliest);
          length += Math.max(afterReady, afterPrevious);
        }
        longest[this.modes.rows[mode]!] = Math.max(longest[this.modes.rows[mode]!]!, length);
      }
    }
    const horizon = this.precedences.reduce(
      (sum, { lag }) => sum + lag,
      longest.reduce((sum, each) => sum + each, latest),
    );
    const fits = horizon < HORIZON / 2 && this.precedences.every(({ lag }) => lag >= 0);
    return fits ? { table, stages: stages.length, classes, setupClasses, hasSetups } : undefined;
  }
}

/** `terms` has those of each stage. Undefined if they depend on more than the mode and the previous operation. */
export function timingsOf(
  recurrence: Recurrence,
  terms: readonly (readonly Term[])[],
  modes: Modes,
): { timings: Timings; precedences: Precedence[] } | undefined {
  const table = new TimingTable(recurrence, modes);
  const stages = terms.map((each, stage) => table.partsOf(each, stage, terms.length));
  const timings = stages.every((parts) => parts !== undefined) ? table.fill(stages) : undefined;
  return timings && { timings, precedences: table.precedences };
}
