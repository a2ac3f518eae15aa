// Working time, found by walking from each time that a break names to the next.
import type { WorkQuery } from '../../src/model/nodes.js';
import { greatest, least, total } from './exact.js';

export function workingTime(query: WorkQuery, breaks: [bigint, bigint][], time: bigint, work: bigint): bigint {
  const marks = [...new Set([time, ...breaks.flat()])].sort((a, b) => Number(a - b));
  const isClosed = (moment: bigint) => breaks.some(([from, to]) => from <= moment && moment < to);
  const closedBefore = (end: bigint) =>
    total(marks.map((mark, at) => (mark < end && isClosed(mark) ? least([marks[at + 1]!, end]) - mark : 0n)));
  if (query === 'worked') return time - closedBefore(time);
  if (query === 'start') {
    const length = greatest([work, 1n]);
    return marks.find((mark) => mark >= time && closedBefore(mark + length) === closedBefore(mark))!;
  }
  let [now, left] = [time, greatest([work, 0n])];
  for (const mark of marks.filter((mark) => mark > time)) {
    const open = isClosed(now) ? 0n : mark - now;
    if (left <= open) break;
    [now, left] = [mark, left - open];
  }
  return now + left;
}
