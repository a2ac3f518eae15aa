import type { Problem } from '../api.js';
import type { Family } from '../family.js';
import { baseName, isMostlyNumbers, joinLines, Scanner } from '../text/scanner.js';
import { numberFormatOf } from '../text/shapes.js';
import { rcpspModel, type RcpspSchema } from './model.js';
import { readPatterson } from './patterson.js';
import { problemOf } from './project.js';
import { isPsplib, readPsplib } from './psplib.js';

type Rcpsp = Problem<RcpspSchema>;

/**
 * Resource-constrained project scheduling, in PSPLIB's single-mode format or in Patterson's.
 *
 * @example
 * const [{ model, problem }] = rcpsp.read(text);
 */
export const rcpsp: Family<RcpspSchema> = {
  name: 'rcpsp',
  detect: (text) => isPsplib(text) || numberFormatOf(text) === 'patterson',
  read(text, options = {}) {
    const scanner = new Scanner(text, options);
    const problem = problemOf(isPsplib(text) ? readPsplib(scanner) : readPatterson(scanner));
    return [
      {
        name: baseName(options, 'rcpsp'),
        model: rcpspModel(),
        problem,
        cost: (_, score) => 0 - score.soft,
        write: ({ tasks }) => joinLines(tasks.map(({ id, start }) => `${id} ${start ?? '-'}`)),
        readSolution: (solutionText, source) => readSchedule(new Scanner(solutionText, source), problem),
      },
    ];
  },
};

function readSchedule(scanner: Scanner, problem: Rcpsp): Rcpsp {
  scanner.title(isMostlyNumbers);
  const starts = new Map<string, number | null>();
  for (const line of scanner.lines()) {
    const [taskWord, startWord] = line.fields(['task', 'start']);
    const task = line.integer(taskWord, 'the task', 1, problem.tasks.length);
    const { earliestStart } = problem.tasks[task - 1]!;
    const start = startWord === '-' ? null : line.integer(startWord, `the start of task ${task}`, earliestStart);
    line.define(starts, `${task}`, 'task', start);
  }
  const tasks = problem.tasks.map((task) => {
    const start = starts.get(`${task.id}`);
    if (start === undefined) throw scanner.last.error(`there is no line for task ${task.id}. Is the file cut short?`);
    return { ...task, start, latestStart: Math.max(task.latestStart, start ?? 0) };
  });
  return { ...problem, tasks };
}
