import type { Problem } from '../api.js';
import type { Family } from '../family.js';
import { checkedOrder, makespanOf } from '../jobshop/schedule.js';
import { MAX_CELLS } from '../text/limits.js';
import { quote, type Line } from '../text/line.js';
import { baseName, isMostlyNumbers, joinLines, Scanner } from '../text/scanner.js';
import { numberFormatOf } from '../text/shapes.js';
import { fjspModel, type FjspSchema } from './model.js';

interface Operation {
  readonly id: string;
  readonly job: number;
  readonly eligible: readonly number[];
  readonly durations: Readonly<Record<number, number>>;
  readonly previousInJob: string | null;
}

interface Shop {
  readonly machines: readonly { readonly id: number }[];
  readonly jobs: readonly (readonly Operation[])[];
}

/**
 * Flexible job-shop scheduling, in Brandimarte's format.
 *
 * @example
 * const [{ model, problem }] = fjsp.read(text);
 */
export const fjsp: Family<FjspSchema> = {
  name: 'fjsp',
  detect: (text) => numberFormatOf(text) === 'fjsp',
  read(text, options = {}) {
    const shop = readShop(new Scanner(text, options));
    return [
      {
        name: baseName(options, 'fjsp'),
        model: fjspModel(),
        problem: { machines: shop.machines, operations: shop.jobs.flat() },
        cost: ({ operations }, score) => makespanOf(operations, score),
        write({ operations }) {
          const pairs = shop.jobs.map((): string[] => []);
          for (const { job, machine, start } of operations) pairs[job]!.push(`${machine ?? '-'} ${start ?? 0}`);
          return joinLines(pairs.map((job) => job.join(' ')));
        },
        readSolution: (solutionText, source) => readSchedule(new Scanner(solutionText, source), shop),
      },
    ];
  },
};

function readShop(scanner: Scanner): Shop {
  scanner.title(isMostlyNumbers);
  const header = scanner.next('the numbers of jobs and machines');
  // Some files add how many machines an operation has on average.
  const [jobWord, machineWord] = header.words.length === 3 ? header.words : header.fields(['jobs', 'machines']);
  const jobCount = header.limit(header.integer(jobWord, 'the number of jobs', 1), 'jobs');
  const machineCount = header.limit(header.integer(machineWord, 'the number of machines', 1), 'machines');
  const lines = [...scanner.lines()];
  const jobs = lines.map((line, job) => readJob(line, job, machineCount));
  scanner.expectCount(jobs.length, jobCount, 'jobs', header);
  header.limit(header.limit(jobs.flat().length, 'operations') * machineCount, 'durations', MAX_CELLS);

  const lineUsing = (machine: number) => lines[jobs.findIndex((job) => job.some((step) => machine in step.durations))];
  const [zero, last] = [lineUsing(0), lineUsing(machineCount)];
  if (zero && last) {
    const cause = `line ${zero.number} counts the ${machineCount} machines from 0`;
    throw last.error(`there is no machine ${machineCount}, as ${cause}.`);
  }
  return { machines: Array.from({ length: machineCount }, (_, at) => ({ id: zero ? at : at + 1 })), jobs };
}

function readJob(line: Line, job: number, machineCount: number): Operation[] {
  const { words } = line;
  const idOf = (step: number) => `job ${job} step ${step}`;
  const count = line.integer(words[0], 'the number of operations', 1);
  const operations: Operation[] = [];
  let at = 1;
  for (let step = 0; step < count; step++) {
    const id = idOf(step);
    const choices = line.integer(words[at++], `the number of machines of ${id}`, 1, machineCount);
    const durations: Record<number, number> = {};
    for (let choice = 0; choice < choices; choice++) {
      const machine = line.integer(words[at++], `a machine of ${id}`, 0, machineCount);
      if (machine in durations) throw line.error(`${id} lists machine ${machine} twice.`);
      durations[machine] = line.integer(words[at++], `the duration of ${id} on machine ${machine}`);
    }
    const eligible = Object.keys(durations).map(Number);
    operations.push({ id, job, eligible, durations, previousInJob: step === 0 ? null : idOf(step - 1) });
  }
  if (at === words.length) return operations;
  throw line.error(`expected nothing after ${count} operations, but found ${quote(words.slice(at).join(' '))}.`);
}

function readSchedule(scanner: Scanner, { machines, jobs }: Shop): Problem<FjspSchema> {
  scanner.title(isMostlyNumbers);
  const lines: Line[] = [];
  const operations = jobs.flatMap((job, index) => {
    const line = (lines[index] = scanner.next(`the machines and start times of job ${index}`));
    const { words } = line;
    if (words.length !== 2 * job.length)
      throw line.error(`expected ${job.length} pairs of machine and start time, but found ${words.length} fields.`);
    return job.map((operation, step) => {
      const { id, durations } = operation;
      const machine = line.integer(words[2 * step], `the machine of ${id}`, machines[0]!.id, machines.at(-1)!.id);
      const start = line.integer(words[2 * step + 1], `the start time of ${id}`);
      // As in the model, a machine that is not eligible takes no time, and breaks a hard constraint.
      return { ...operation, machine, start, end: start + (durations[machine] ?? 0) };
    });
  });
  scanner.expectEnd(`the ${jobs.length} jobs`);
  const sequences = new Map(machines.map(({ id }) => [id, [] as string[]]));
  for (const { id, machine } of checkedOrder(operations, (operation) => operation.machine, lines))
    sequences.get(machine)!.push(id);
  return { machines: [...sequences].map(([id, sequence]) => ({ id, sequence })), operations };
}
