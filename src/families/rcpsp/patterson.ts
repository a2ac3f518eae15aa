// Patterson's format: the counts, the capacities, and for each task its duration, demands and successors.
import { MAX_CELLS } from '../text/limits.js';
import { isMostlyNumbers, type Scanner } from '../text/scanner.js';
import { readCapacities, readNeeds, type Project, type Task } from './project.js';

export function readPatterson(scanner: Scanner): Project {
  scanner.title(isMostlyNumbers);
  const header = scanner.next('the numbers of tasks and resources');
  const [taskWord, resourceWord] = header.fields(['tasks', 'resources']);
  const count = header.limit(header.integer(taskWord, 'the number of tasks', 1), 'tasks');
  const resources = header.integer(resourceWord, 'the number of resources');
  header.limit(count * resources, 'demands', MAX_CELLS);
  const capacities = resources === 0 ? [] : readCapacities(scanner.next('the capacities'), resources);
  const tasks: Task[] = [];
  for (const line of scanner.lines()) {
    const { words } = line;
    const needs = readNeeds(line, words, resources);
    const declared = line.integer(words[resources + 1], 'the number of successors', 0, count);
    const successors = words.slice(resources + 2).map((word) => line.integer(word, 'a successor', 1, count));
    // A long list of successors goes on over further lines.
    while (successors.length < declared) {
      const more = scanner.next(`the last successor of task ${tasks.length + 1}`);
      const what = `a successor that line ${line.number} still calls for`;
      for (const word of more.words) successors.push(more.integer(word, what, 1, count));
    }
    scanner.expectCount(successors.length, declared, 'successors', line);
    tasks.push({ ...needs, successors, line });
  }
  scanner.expectCount(tasks.length, count, 'tasks', header);
  return { release: 0, capacities, tasks };
}
