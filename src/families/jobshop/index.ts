import type { Problem } from '../api.js';
import type { Family } from '../family.js';
import type { Line } from '../text/line.js';
import { baseName, joinLines, Scanner, isMostlyNumbers } from '../text/scanner.js';
import { numberFormatOf } from '../text/shapes.js';
import { jobshopModel, type JobshopSchema } from './model.js';
import { checkedOrder, makespanOf } from './schedule.js';

type Jobshop = Problem<JobshopSchema>;
type Operation = Jobshop['operations'][number];

/**
 * Job-shop scheduling, in the format of JSPLIB and the OR-Library.
 *
 * @example
 * const [{ model, problem }] = jobshop.read(text);
 */
export const jobshop: Family<JobshopSchema> = {
  name: 'jobshop',
  detect: (text) => numberFormatOf(text) === 'jobshop',
  read(text, options = {}) {
    const jobs = readJobs(new Scanner(text, options));
    // Every machine takes first steps before second steps, so no operation waits for itself.
    const byStep = jobs[0]!.flatMap((_, step) => jobs.map((job) => job[step]!));
    const problem = { machines: sequence(byStep, jobs[0]!.length), operations: jobs.flat() };
    return [
      {
        name: baseName(options, 'jobshop'),
        model: jobshopModel(),
        problem,
        cost: ({ operations }, score) => makespanOf(operations, score),
        write({ operations }) {
          const starts = jobs.map((): number[] => []);
          for (const { job, start } of operations) starts[job]!.push(start ?? 0);
          return joinLines(starts.map((times) => times.join(' ')));
        },
        readSolution: (solutionText, source) => readSchedule(new Scanner(solutionText, source), jobs),
      },
    ];
  },
};

function readJobs(scanner: Scanner): Operation[][] {
  scanner.title(isMostlyNumbers);
  const header = scanner.next('the numbers of jobs and machines');
  const [jobWord, machineWord] = header.fields(['jobs', 'machines']);
  const jobCount = header.integer(jobWord, 'the number of jobs', 1);
  const machines = header.integer(machineWord, 'the number of machines', 1);
  header.limit(jobCount * machines, 'operations');
  const lines = [...scanner.lines()];
  const jobs = lines.map((line, job) => {
    const { words } = line;
    if (words.length !== 2 * machines) {
      throw line.error(`expected ${machines} pairs of machine and duration, but found ${words.length} fields.`);
    }
    const idOf = (step: number) => `job ${job} step ${step}`;
    return Array.from({ length: machines }, (_, step) => ({
      id: idOf(step),
      job,
      requiredMachine: line.integer(words[2 * step], 'the machine', 0, machines - 1),
      duration: line.integer(words[2 * step + 1], 'the duration'),
      previousInJob: step === 0 ? null : idOf(step - 1),
    }));
  });
  scanner.expectCount(jobs.length, jobCount, 'jobs', header);
  return jobs;
}

function sequence(ordered: readonly Operation[], machineCount: number): Jobshop['machines'] {
  const machines = Array.from({ length: machineCount }, (_, id) => ({ id, sequence: [] as Operation['id'][] }));
  for (const { id, requiredMachine } of ordered) machines[Number(requiredMachine)]!.sequence.push(id);
  return machines;
}

function readSchedule(scanner: Scanner, jobs: readonly Operation[][]): Jobshop {
  scanner.title(isMostlyNumbers);
  const lines: Line[] = [];
  const operations = jobs.flatMap((job, index) => {
    const line = (lines[index] = scanner.next(`the start times of job ${index}`));
    const { words } = line;
    if (words.length !== job.length) throw line.error(`expected ${job.length} start times, but found ${words.length}.`);
    return job.map((operation, step) => {
      const start = line.integer(words[step], 'the start time');
      return { ...operation, start, end: start + operation.duration };
    });
  });
  scanner.expectEnd(`the ${jobs.length} jobs`);
  const ordered = checkedOrder(operations, ({ requiredMachine }) => requiredMachine, lines);
  return { machines: sequence(ordered, jobs[0]!.length), operations };
}
