// What must, and must not, compile for a user. api.test.ts type-checks it.
import {
  createSolver,
  defineModel,
  explain,
  findConflict,
  id,
  int,
  matrix,
  max,
  optimize,
  refs,
  shadow,
  solve,
  typedBy,
  variable,
} from 'plankiln';
import type {
  ConfigOverrides,
  DiffOptions,
  ExplainOptions,
  Facts,
  JobOptions,
  Model,
  OptimizeOptions,
  Phase,
  Problem,
  ProblemChange,
  ProfileOptions,
  RecommendOptions,
  Schema,
  SchemaOf,
  ScoreDirectorOptions,
  Solution,
  SolverConfig,
  SolverJob,
  Termination,
} from 'plankiln';
import type { BenchmarkOptions } from 'plankiln/benchmark';
import type { createSolverQueue, QueuedJobOptions, QueueOptions, QueueWorkerOptions } from 'plankiln/bullmq';

const model = defineModel({
  parameters: { budget: int() },
  rooms: { id: id() },
  talks: { id: id(), room: variable('rooms') },
});
const problem = { parameters: { budget: 1 }, rooms: [], talks: [] };

// Settings that name no schema suit every model.
declare const config: SolverConfig, phase: Phase, termination: Termination;
createSolver(model, config).derive(config);
createSolver(model, { phases: [phase], termination });

await solve(model, problem, { onBest: ({ solution }) => solution.talks[0]?.room ?? solution.parameters.budget });

const other = defineModel({ vans: { id: id() } });
const forOther: SolverConfig<SchemaOf<typeof other>> = { onBest: ({ solution }) => solution.vans.length };
createSolver(other, forOther);
// @ts-expect-error its listener reads a table that this model lacks
createSolver(model, forOther);

const best = await optimize(model, problem);
export const talks = best.status === 'optimal' ? best.solution.talks : [];
// @ts-expect-error there may be no solution
export const unchecked = best.solution.talks;

// The named types hold numbers as weights, and calls take scores too.
declare const options: (
  | SolverConfig
  | DiffOptions
  | ExplainOptions
  | OptimizeOptions
  | ProfileOptions
  | RecommendOptions
  | ScoreDirectorOptions
  | QueuedJobOptions<Schema>
  | BenchmarkOptions['base']
  | QueueWorkerOptions<Schema>['config']
)[];
export const weight: number | undefined = options[0]?.weights?.X ?? createSolver(model).config.weights?.X;
declare const overrides: ConfigOverrides | JobOptions<Schema>;
export const override: number | null | undefined = overrides.weights?.X;

const weights = { X: '2hard/0soft', Y: 2 };
const withScores: SolverConfig<Schema, number | string> = { weights };
await createSolver(model, withScores).derive({ weights }).solve(problem, { weights });
await solve(model, problem, { weights });
await optimize(model, problem, { weights });
explain(model, problem, { weights });
await findConflict(model, problem, { weights });

// A job takes a change of weights, which is no ProblemChange.
declare const job: SolverJob<Schema>, change: ProblemChange;
await job.change(change, { type: 'reweight', weights });
export const table = change.type === 'merge' ? undefined : change.table;

// QueueOptions holds a URL or a record, and calls take a client too.
declare const queueOptions: QueueOptions, client: object, openQueue: typeof createSolverQueue;
export const host = typeof queueOptions.redis === 'string' ? queueOptions.redis : queueOptions.redis.host;
await openQueue(model, { redis: client });

// A matrix holds typed arrays only where its declaration names them.
export const roads = defineModel({
  places: { id: id(), km: matrix('places'), minutes: matrix<'places', Float64Array>('places', int()) },
});
type Roads = SchemaOf<typeof roads>;
declare const place: Facts<Roads, 'places'> | Problem<Roads>['places'][number] | Solution<Roads>['places'][number];
export const km: readonly number[] | Readonly<Record<string | number, number>> = place.km;
export const typed: Problem<Roads> = { places: [{ id: 1, km: [0], minutes: Float64Array.of(0) }] };
// @ts-expect-error km names no typed array
export const untyped: Problem<Roads> = { places: [{ id: 1, km: Float64Array.of(0), minutes: [0] }] };

// Once a model is typed, a misspelt name of a constraint does not compile.
const named = model.constraints(({ forEach }) => ({
  'Room rent': forEach('talks').penalize('soft'),
  'Rule 1': forEach('talks').penalize('hard'),
}));
await solve(named, problem, {
  weights: { 'Room rent': 2, 'Rule 1': '1hard/0soft' },
  onBest: ({ solution }) => solution.talks,
});
const checked = typedBy(named, problem);
await solve(checked, problem, { weights: { 'Room rent': 2 } });
// @ts-expect-error two letters are swapped
await solve(checked, problem, { weights: { 'Room retn': 2 } });
// @ts-expect-error the case differs
explain(checked, problem, { weights: { roomRent: '1hard/0soft' } });
// @ts-expect-error there is no such rule
createSolver(checked, { weights: { 'Rule 3': 0 } });
// @ts-expect-error a letter is added
checked.constraints(() => ({ 'Room rents': undefined }), { replace: true });
checked.constraints(() => ({ 'Room rent': undefined }), { replace: true });
named.constraints(() => ({ 'Room rent': undefined }), { replace: true });
named.constraints(({ forEach }) => ({ 'Room rents': forEach('rooms').penalize('soft') }));

// A model may have more constraints than its type knows of.
let growing = named;
growing = growing.constraints(({ forEach }) => ({ Extra: forEach('rooms').penalize('soft'), 'Room rents': undefined }));
await solve(growing, problem, { weights: { Extra: 2, 'Room rents': 1 } });
declare const anyWeights: Record<string, number>, isStrict: boolean;
await solve(named, problem, { weights: anyWeights });
await solve<SchemaOf<typeof named>>(named, problem, { weights: isStrict ? { 'Rule 1': 2 } : {} });
const plain: Model<SchemaOf<typeof model>> = named;
export const models = [(growing = plain), (growing = model)];
const looped = named.constraints(({ forEach }) =>
  Object.fromEntries([1, 2].map((n) => [`Room rent${n}`, forEach('rooms').penalize('soft')])),
);
await solve(looped, problem, { weights: { 'Room rents': 1 } });
named.constraints(({ forEach }) =>
  isStrict ? { A: forEach('rooms').penalize('hard') } : { B: forEach('rooms').penalize('soft') },
);
named.constraints(() => ({}));
// @ts-expect-error a stream is no constraint
named.constraints(({ forEach }) => ({ A: forEach('rooms') }));

// Code that knows no names can pass any on.
export const weigh = <S extends Schema, Name extends string>(
  any: Model<S>,
  data: Problem<S>,
  name: Name,
  all: Record<Name, number>,
) => [
  solve(any, data, { weights: { [name]: 2 } }),
  solve(any, data, { weights: all }),
  solve(named, problem, { weights: all }),
  any.constraints(() => ({ [name]: undefined }), { replace: true }),
];

// A problem gives its types to a model.
const titled = { parameters: { budget: 1 }, rooms: [{ id: 'hall' }], talks: [{ id: 1, title: 'Opening' }] };
const [talk] = (await solve(typedBy(named, titled), titled)).solution.talks;
export const fields: [number, string, string | null] = [talk!.id, talk!.title, talk!.room];

// Fields of a set's members, and pairs of any stream.
defineModel({ jobs: { id: id(), after: refs('jobs'), days: int(), end: shadow(int()) } })
  .shadows(() => ({ jobs: { end: (job) => max(job.after.end).orElse(0).plus(job.days) } }))
  .constraints(({ forEach, forEachPair }) => ({
    Close: forEachPair(
      forEach('jobs').map((job) => [job.end, job.days]),
      (end, _, other) => end.in([other]),
    ).penalize('soft', (_, days) => days),
  }));
