// Shares the sinks out among stages, so that the pricing of a bad move can stop early.
import { isCumulative } from '../ir/aggregates.js';
import { canChange, upstreamOf, type LogicalNode, type LogicalSink } from '../lower/logical-nodes.js';

const MOST_HARD_STAGES = 4;

/** Sinks, with the logical nodes that do real work for them on a move. */
interface Cluster {
  readonly sinks: LogicalSink[];
  readonly work: Set<LogicalNode>;
}

/** Hardest first, and within a level cheapest first. */
export function stagesOf(sinks: readonly LogicalSink[], hardLevels: number): LogicalSink[][] {
  const sorted = sinks.toSorted((first, second) => first.level - second.level);
  const stages = hardStages(connected(sorted.filter(({ level }) => level < hardLevels)));
  const soft = sorted.filter(({ level }) => level >= hardLevels);
  for (const level of new Set(soft.map(({ level }) => level))) {
    const own = soft.filter((sink) => {
      if (sink.level !== level) return false;
      const cluster = clusterOf(sink);
      // Where an earlier stage keeps all the state that a sink reads, one more penalty there is next to free.
      const host =
        cluster.work.size > 0 && stages.find(({ work }) => [...cluster.work].every((logical) => work.has(logical)));
      return !(host && absorb(host, cluster));
    });
    stages.push(...softStages(own));
  }
  return stages.map((stage) => stage.sinks);
}

/** For one level. What keeps state with no loop goes first, since a move may be refused on that alone. */
function softStages(sinks: readonly LogicalSink[]): Cluster[] {
  const straight = connected(sinks).filter(isStraight);
  const first = new Set(straight.some(({ work }) => work.size > 0) ? straight.flatMap((cluster) => cluster.sinks) : []);
  return [sinks.filter((sink) => first.has(sink)), sinks.filter((sink) => !first.has(sink))]
    .filter(({ length }) => length > 0)
    .map((each) => each.map(clusterOf).reduce(absorb));
}

const isStraight = ({ work }: Cluster) => [...work].every((logical) => costOf(logical) < LOOP_COST);

function clusterOf(sink: LogicalSink): Cluster {
  const work = [...upstreamOf([sink])].filter((logical) => costOf(logical) > 0 && canChange(logical));
  return { sinks: [sink], work: new Set(work) };
}

function absorb(cluster: Cluster, { sinks, work }: Cluster): Cluster {
  cluster.sinks.push(...sinks);
  for (const logical of work) cluster.work.add(logical);
  return cluster;
}

/** Sinks that share work end up in one cluster. */
function connected(sinks: readonly LogicalSink[]): Cluster[] {
  return sinks.reduce<Cluster[]>((clusters, sink) => {
    const own = clusterOf(sink);
    const touching = clusters.filter(({ work }) => [...own.work].some((logical) => work.has(logical)));
    return [...clusters.filter((cluster) => !touching.includes(cluster)), [...touching, own].reduce(absorb)];
  }, []);
}

/** All that runs with no loop goes first, as one stage. */
function hardStages(clusters: readonly Cluster[]): Cluster[] {
  const total = ({ work }: Cluster) => [...work].reduce((sum, logical) => sum + costOf(logical), 0);
  const straight = clusters.filter(isStraight);
  const looping = clusters.filter((cluster) => !straight.includes(cluster)).sort((a, b) => total(a) - total(b));
  const stages = straight.length > 0 ? [straight.reduce(absorb), ...looping] : looping;
  while (stages.length > MOST_HARD_STAGES) absorb(stages.at(-2)!, stages.pop()!);
  const levelOf = ({ sinks }: Cluster) => Math.min(...sinks.map(({ level }) => level));
  return stages.sort((first, second) => levelOf(first) - levelOf(second));
}

const LOOP_COST = 4;

/** Roughly, in updates of one counter. */
function costOf(logical: LogicalNode): number {
  switch (logical.kind) {
    case 'group':
      return logical.aggregates.some(isCumulative) ? 2 * LOOP_COST : 1;
    case 'join':
    case 'exists':
    case 'absent':
      return logical.sides.every(({ isUnique, probes }) => isUnique && !probes[0]?.among) ? 3 : 2 * LOOP_COST;
    case 'expand':
      return LOOP_COST;
    case 'runs':
    case 'ranges':
      return 2 * LOOP_COST;
    default:
      return 0;
  }
}
