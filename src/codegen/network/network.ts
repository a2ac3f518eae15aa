// Connects the operators of a plan: each node's code is written inside that of the node that feeds it.
import { consumersOf } from '../../plan/ir/graph.js';
import type { Plan, PlanNode, Side, SourceNode, Stage } from '../../plan/ir/plan.js';
import type { Expressions } from '../expression.js';
import { typeFor, type Layout } from '../layout.js';
import type { Code, Operator } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Body, Linker } from '../link/linker.js';
import { eachPresent, type Flow, type Receiver, type Wiring } from './flow.js';
import { wireGroup, type Tally } from './group.js';
import type { SideIndex } from './index-side.js';
import { wireJoin } from './join.js';
import type { wireLinks } from './links.js';
import { Sinks } from './sink.js';
import { wireRanges, wireRuns, type RunsUpdate } from './spans.js';
import { wireConcat, wireExpand, wireFilter, wireMap } from './stateless.js';

/** Inlining multiplies along a stream. Past this many operators downstream, a node calls them instead. */
const MAX_INLINED_OPERATORS = 24;
/** What engines allow one function. A node that sends more values than fit is inlined. */
const MAX_PARAMETERS = 1000;

/** How many copies of what follows a node its own code may hold. */
function fanOut(node: PlanNode): number {
  if ('left' in node) return 2 * Math.max(node.left.probes.length, node.right.probes.length);
  return node.kind === 'runs'
    ? 6
    : node.kind === 'ranges'
      ? 4
      : node.kind === 'group' || node.kind === 'expand'
        ? 2
        : 1;
}

const isPlain = (node: PlanNode): boolean => node.kind === 'filter' || node.kind === 'map' || node.kind === 'sink';

export function cacheTrail(out: FunctionWriter): void {
  out.cacheGlobal('trailTop');
  out.cacheGlobal('wideTop');
  out.cacheGlobal('logTop');
}

/** Brings a group up to date by itself, where others wait for tuples. */
export type Scan = (out: FunctionWriter, isLoading: boolean) => void;

/** What the network does otherwise where tuples hold shadows. */
export interface ShadowWiring {
  wireScan(wiring: Wiring, node: PlanNode): Scan | undefined;
  changeLoopOf(network: Network, sources: readonly SourceNode[]): [Operator, Code[]];
}

export class Network implements Wiring {
  general = false;
  usesWideTrail = false;
  /** The stages that wait for the commit of a move that the delta evaluator has priced. */
  postponed: ReadonlySet<Stage> = new Set();
  readonly sinks: Sinks;
  readonly tallies = new Map<PlanNode, Tally>();
  readonly denseRuns = new Map<PlanNode, RunsUpdate>();
  readonly indexes = new Map<Side, SideIndex | undefined>();
  readonly scans = new Map<PlanNode, Scan>();
  private readonly consumers = new Map<PlanNode, readonly PlanNode[]>();
  private readonly receivers = new Map<PlanNode, Receiver>();
  private readonly outlined = new Set<PlanNode>();
  private readonly senders = { fast: new Map<PlanNode, number>(), general: new Map<PlanNode, number>() };

  /** Reserves all the operators' state, in one stretch. */
  constructor(
    readonly plan: Plan,
    readonly layout: Layout,
    readonly expressions: Expressions,
    private readonly linker: Linker,
    readonly shadows?: ShadowWiring,
    private readonly joinPart?: { readonly wireLinks: typeof wireLinks },
  ) {
    this.sinks = new Sinks(this, plan);
    for (const stage of plan.stages) {
      for (const node of stage.nodes) {
        const scan = shadows?.wireScan(this, node);
        if (scan) this.scans.set(node, scan);
        else if (node.kind !== 'source') this.receivers.set(node, this.wire(node));
      }
      const takesTuples = (node: PlanNode) =>
        !this.scans.has(node) && (node.kind === 'sink' || this.consumersOf(node).length > 0);
      for (const [node, consumers] of [...consumersOf(stage)].reverse())
        this.consumers.set(node, consumers.filter(takesTuples));
      const sizes = new Map<PlanNode, number>();
      for (const node of stage.nodes.toReversed()) {
        const size = this.consumersOf(node).reduce(
          (sum, next) => sum + (isPlain(next) ? 0.25 : 1) + fanOut(next) * sizes.get(next)!,
          0,
        );
        const isOutlined = size > MAX_INLINED_OPERATORS && !isPlain(node) && node.kind !== 'source';
        if (isOutlined) this.outlined.add(node);
        sizes.set(node, isOutlined ? 0.25 : size);
      }
    }
  }

  isArithmetic(node: PlanNode): boolean {
    return this.consumersOf(node).every((consumer) => isPlain(consumer) && this.isArithmetic(consumer));
  }

  send(out: FunctionWriter, node: PlanNode, flows: readonly Flow[]): void {
    const isOutlined = this.general
      ? (!isPlain(node) && !this.isArithmetic(node)) || node.kind === 'source'
      : this.outlined.has(node);
    if (!isOutlined || node.live.size >= MAX_PARAMETERS) return this.sendInline(out, node, flows);
    const callee = this.senderOf(node);
    eachPresent(out, flows, (flow) =>
      out.call(callee, [flow.copies, ...[...node.live].map((symbol) => flow.env.get(symbol)!)]),
    );
  }

  /** Through the general code, whatever is being written. */
  sendAny(out: FunctionWriter, source: PlanNode, flows: readonly Flow[]): void {
    const { general } = this;
    this.general = true;
    this.send(out, source, flows);
    this.general = general;
  }

  private sendInline(out: FunctionWriter, node: PlanNode, flows: readonly Flow[]): void {
    for (const consumer of this.consumersOf(node)) out.scope(() => this.receivers.get(consumer)!(out, flows, node));
  }

  private senderOf(node: PlanNode): number {
    const { general } = this;
    const senders = this.senders[general ? 'general' : 'fast'];
    const symbols = [...node.live];
    const body: Body = (out, copies, ...values) => {
      this.general = general;
      cacheTrail(out);
      out.run('reserve', []);
      this.sendInline(out, node, [{ copies, env: new Map(symbols.map((symbol, index) => [symbol, values[index]!])) }]);
      this.sinks.handOver(out);
    };
    if (!senders.has(node)) {
      senders.set(node, this.linker.define({ parameters: ['i32', ...symbols.map(typeFor)], result: undefined }, body));
    }
    return senders.get(node)!;
  }

  consumersOf(node: PlanNode): readonly PlanNode[] {
    return this.consumers.get(node) ?? [];
  }

  private wire(node: Exclude<PlanNode, { kind: 'source' }>): Receiver {
    switch (node.kind) {
      case 'filter':
        return wireFilter(this, node);
      case 'map':
        return wireMap(this, node);
      case 'concat':
        return wireConcat(this, node);
      case 'expand':
        return node.partner ? this.joinPart!.wireLinks(this, node, node.partner) : wireExpand(this, node);
      case 'join':
      case 'exists':
      case 'absent':
        return wireJoin(this, node, this.indexes);
      case 'group':
        return wireGroup(this, node, this.tallies);
      case 'runs':
        return wireRuns(this, node, this.denseRuns);
      case 'ranges':
        return wireRanges(this, node);
      case 'sink':
        return this.sinks.wire(node);
    }
  }
}
