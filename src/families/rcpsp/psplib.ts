// PSPLIB's single-mode format (.sm).
import { MAX_CELLS } from '../text/limits.js';
import type { Line } from '../text/line.js';
import { startsWithNumber, type Scanner } from '../text/scanner.js';
import { readCapacities, readNeeds, type Project } from './project.js';

export const isPsplib = (text: string): boolean => /^[ \t]*(jobs[ \t]+\(incl|PRECEDENCE[ \t]+RELATIONS)/im.test(text);

const isRule = ({ text }: Line) => /^[*-]+$/.test(text);
const isSection = ({ text }: Line) => /^(PROJECT\s+INFORMATION|PRECEDENCE\s+RELATIONS)/i.test(text);

export function readPsplib(scanner: Scanner): Project {
  const head = [...scanner.lines((line) => !isSection(line))];
  const setting = (pattern: RegExp, what: string, usual?: number) => {
    const line = head.find(({ text }) => pattern.test(text));
    if (line) return { line, value: line.integer(line.text.split(':')[1]?.trim().split(/\s/)[0], what) };
    if (usual === undefined) throw scanner.last.error(`no line up to here gives ${what}.`);
    return { line: scanner.last, value: usual };
  };
  const only = (wanted: number, pattern: RegExp, what: string) => {
    const { line, value } = setting(pattern, what, wanted);
    if (value !== wanted) throw line.error(`${what} is ${value}, but the rcpsp family supports only ${wanted}.`);
  };
  const { line: declaration, value: count } = setting(/^jobs\s+\(incl/i, 'the number of jobs');
  const resources = setting(/^-\s*renewable/i, 'the number of renewable resources').value;
  declaration.limit(declaration.limit(count, 'jobs') * resources, 'demands', MAX_CELLS);
  only(1, /^projects\s*:/i, 'the number of projects');
  only(0, /^-\s*nonrenewable/i, 'the number of nonrenewable resources');
  only(0, /^-\s*doubly/i, 'the number of doubly constrained resources');

  const skipRules = () => void [...scanner.lines(isRule)];
  /** Takes a section's heading, and the names of its columns. */
  const open = (heading: RegExp, name: string) => {
    skipRules();
    scanner.expect(heading, `the section ${name}`);
    scanner.nextIf((line) => !startsWithNumber(line));
    skipRules();
  };
  const jobsIn = <Row>(heading: RegExp, name: string, read: (line: Line, words: string[]) => Row): Row[] => {
    open(heading, name);
    const rows = Array.from(scanner.lines(startsWithNumber), (line, at) => {
      const [job, modes, ...words] = line.words;
      if (line.integer(job, 'the job') !== at + 1) throw line.error(`expected job ${at + 1}, but found ${job}.`);
      if (line.integer(modes, 'the mode') !== 1)
        throw line.error(`job ${job} has ${modes} modes, but the rcpsp family supports only 1.`);
      return read(line, words);
    });
    scanner.expectCount(rows.length, count, 'jobs', declaration);
    return rows;
  };

  let release = 0;
  if (/^PROJECT/i.test(scanner.peek()?.text ?? '')) {
    open(/./, 'PROJECT INFORMATION');
    const line = scanner.next('the release date');
    release = line.integer(line.words[2], 'the release date');
  }
  const links = jobsIn(/^PRECEDENCE\s+RELATIONS/i, 'PRECEDENCE RELATIONS', (line, [declared, ...words]) => {
    scanner.expectCount(words.length, line.integer(declared, 'the number of successors'), 'successors', line);
    return { line, successors: words.map((word) => line.integer(word, 'a successor', 1, count)) };
  });
  const needs = jobsIn(/^REQUESTS\s*\/\s*DURATIONS/i, 'REQUESTS/DURATIONS', (line, words) => {
    if (words.length === resources + 1) return readNeeds(line, words, resources);
    throw line.error(`expected a duration and ${resources} demands, but found ${words.length} numbers.`);
  });
  open(/^RESOURCE\s*AVAILABILIT/i, 'RESOURCEAVAILABILITIES');
  const capacities = readCapacities(scanner.next('the capacities'), resources);
  skipRules();
  scanner.expectEnd('the capacities');
  return { release, capacities, tasks: links.map((link, at) => ({ ...link, ...needs[at]! })) };
}
