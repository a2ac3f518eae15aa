// The results file: one JSON object a line, one line a run.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { inBuild } from './places.js';

const FORMAT = 1;
export const resultsOption = { type: 'string', default: inBuild('results.jsonl') };

export function readResults(path) {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    try {
      const result = JSON.parse(line);
      if (result.format === FORMAT) return [result];
      throw new Error(`the format is ${result.format}, but only ${FORMAT} can be read`);
    } catch (cause) {
      throw new Error(`${path}, line ${index + 1}: ${cause.message}. Delete the line to repeat its run.`, { cause });
    }
  });
}

export function appendResult(path, result) {
  mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, `${JSON.stringify({ format: FORMAT, ...result })}\n`);
}
