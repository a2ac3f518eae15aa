// Small random models of the kinds that bounds and filtering are made for. Most have solutions, and few have many.
import * as api from '../../src/index.js';
import { Random } from '../support/random.js';
import { range } from '../../bench/generate/puzzles.js';

const { bool, count, countDistinct, defineModel, id, int, matrix, max, min, nullable, overload, ref, sum, variable } =
  api as any;

type Rule = (builder: any, level: string) => unknown;

/** They cost nothing in some solutions, and never gain. */
export function limits(random: Random): Rule[] {
  const [few, some] = [random.int(1, 3), random.int(2, 9)];
  const loads = ({ forEach }: any) => forEach('tasks').groupBy((task: any) => [task.bin, sum(task.load)]);
  const counts = ({ forEach }: any) => forEach('tasks').groupBy((task: any) => [task.bin, count()]);
  const each =
    (rule: (builder: any) => [stream: any, weight?: any]): Rule =>
    (builder, level) => {
      const [stream, ...weight] = rule(builder);
      return stream.penalize(level, ...weight);
    };
  return [
    each((b) => [loads(b), (bin: any, load: any) => load.minus(bin.room).max(0)]),
    each((b) => [loads(b).filter((_: any, load: any) => load.lt(few))]),
    each((b) => [loads(b), (_: any, load: any) => load.minus(some).abs().minus(3).max(0)]),
    each((b) => [
      loads(b).filter((bin: any, load: any) => load.gt(bin.room)),
      (bin: any, load: any) => load.minus(bin.room).times(few),
    ]),
    each((b) => [
      loads(b).filter((bin: any, load: any) => load.gte(bin.room)),
      (bin: any, load: any) => load.minus(bin.room).minus(few - 1),
    ]),
    each((b) => [counts(b), (_: any, inside: any) => inside.minus(few)]),
    each((b) => [counts(b).filter((_: any, inside: any) => inside.gt(few))]),
    each((b) => [counts(b).filter((_: any, inside: any) => inside.ne(few))]),
    each((b) => [
      counts(b)
        .complement('bins', () => [0])
        .filter((_: any, inside: any) => inside.lt(1)),
    ]),
    each(({ forEach }) => [
      forEach('tasks').groupBy((task: any) => [sum(task.gain.times(task.bin.room))]),
      (total: any) => total.minus(4 * some).max(0),
    ]),
    each(({ forEach }) => [
      forEach('tasks')
        .groupBy((task: any) => [task.bin, countDistinct(task.kind)])
        .filter((_: any, kinds: any) => kinds.gt(2)),
    ]),
    each(({ forEachPair }) => [forEachPair('tasks', (a: any, b: any) => a.bin.eq(b.bin).and(a.kind.eq(b.kind)))]),
    each(({ forEachPair }) => [
      forEachPair('tasks', (a: any, b: any) => a.bin.eq(b.bin).and(a.load.plus(b.load).gt(some))),
    ]),
    each(({ forEach }) => [forEach('tasks').filter((task: any) => task.rival.bin.eq(task.bin))]),
    each(({ forEach }) => [forEach('tasks').filter((task: any) => task.cost.at(task.bin).gt(5))]),
    each(({ forEach }) => [
      forEach('tasks').join('bans', (task: any, ban: any) => task.bin.eq(ban.bin).and(task.kind.lte(ban.kind))),
    ]),
    each(({ forEach }) => [forEach('bins').ifNotExists('tasks', (bin: any, task: any) => task.bin.eq(bin))]),
    each(({ forEach }) => [forEach('tasks').ifNotExists('bans', (task: any, ban: any) => task.bin.ne(ban.bin))]),
    each(({ forEach }) => [
      forEach('tasks').ifNotExists('tasks', (a: any, b: any) => a.bin.eq(b.bin).and(a.ne(b))),
      (task: any) => task.kind,
    ]),
    each(({ forEach }) => [
      forEach('tasks').groupBy(({ bin, kind, load }: any) => [bin, overload(kind, kind.plus(2), load, bin.room)]),
      (_: any, excess: any) => excess,
    ]),
    each(({ forEachUnassigned }) => [forEachUnassigned('tasks'), (task: any) => task.kind]),
  ];
}

function objectives(random: Random): Rule[] {
  const rule = (make: (builder: any) => [stream: any, weight: any]): Rule => {
    const name = random.pick(['penalize', 'penalize', 'reward', 'impact']);
    return (builder, level) => {
      const [stream, weight] = make(builder);
      return stream[name](level, weight);
    };
  };
  const grouped = ({ forEach }: any, collector: any) =>
    forEach('tasks').groupBy((task: any) => [task.bin, collector(task.gain)]);
  return [
    rule(({ forEach }) => [forEach('tasks'), (task: any) => task.cost.at(task.bin)]),
    rule(({ forEach }) => [forEach('tasks'), (task: any) => task.gain]),
    rule((b) => [grouped(b, sum), (bin: any) => bin.room]),
    rule((b) => [grouped(b, sum), (bin: any, total: any) => total.times(total).plus(bin.room)]),
    rule((b) => [grouped(b, sum), (_: any, total: any) => total.times(1000)]),
    rule((b) => [grouped(b, max), (_: any, most: any) => most]),
    rule((b) => [grouped(b, min), (_: any, least: any) => least]),
    rule(({ forEachPair }) => [
      forEachPair('tasks', (a: any, b: any) => a.bin.eq(b.bin)),
      (a: any, b: any) => a.gain.plus(b.gain),
    ]),
    rule(({ forEach }) => [
      forEach('bins').ifExists('tasks', (bin: any, task: any) => task.bin.eq(bin)),
      (bin: any) => bin.room,
    ]),
    rule(({ forEach }) => [
      forEach('bins').ifNotExists('tasks', (bin: any, task: any) => task.bin.eq(bin)),
      (bin: any) => bin.room,
    ]),
  ];
}

export function smallModel(seed: number): { model: any; problem: any } {
  const random = new Random(seed);
  const bins = random.int(1, 3);
  const allowUnassigned = bins === 1 || random.chance(0.4);
  const hasSpare = random.chance(0.2);
  const tasks = Math.floor(Math.log(300) / Math.log((bins + Number(allowUnassigned)) * (hasSpare ? 2 : 1)));
  const lowest = random.pick([1, 1, -2]);
  const problem = {
    bins: range(bins).map((id) => ({ id, room: random.int(4, 14) })),
    bans: range(2).map(() => ({ bin: random.int(0, bins - 1), kind: random.int(-1, 1) })),
    tasks: range(tasks).map((id) => ({
      id,
      kind: random.int(0, 3),
      load: random.int(lowest, 6),
      gain: random.int(lowest * 2, 9),
      cost: range(bins).map(() => random.int(-3, 7)),
      rival: random.chance(0.4) ? (id + 1) % tasks : null,
    })),
  };
  const schema = {
    bins: { id: id(), room: int() },
    bans: { bin: ref('bins'), kind: int() },
    tasks: {
      ...{ id: id(), kind: int(), load: int(), gain: int(), cost: matrix('bins'), rival: nullable(ref('tasks')) },
      bin: variable('bins', { allowUnassigned }),
      ...(hasSpare && { spare: variable(bool()) }),
    },
  };
  const [hard, soft] = [limits(random), objectives(random)];
  const rules: [Rule, string][] = [
    [random.chance(0.5) ? hard[0]! : random.pick(hard), 'hard'],
    ...random.times(0, 1, (): [Rule, string] => [random.pick(random.chance(0.85) ? hard : soft), 'hard']),
    ...random.times(1, 3, (): [Rule, string] => [
      random.pick(random.chance(0.75) ? soft : hard),
      random.pick(['medium', 'soft', 'soft']),
    ]),
  ];
  const model = defineModel(schema, { score: 'hardMediumSoft' }).constraints((builder: any) => ({
    ...Object.fromEntries(rules.map(([rule, level], index) => [`rule${index}`, rule(builder, level)])),
    ...(hasSpare && {
      spare: builder
        .forEach('tasks')
        .filter((task: any) => task.spare)
        .reward('soft', (task: any) => task.gain.minus(task.bin.room)),
    }),
  }));
  return { model, problem };
}
