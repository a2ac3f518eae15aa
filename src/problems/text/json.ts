import type { SourceOptions } from '../family.js';
import { Line } from './line.js';
import { Scanner } from './scanner.js';

const TOKEN = /"(?:[^"\\\n]|\\.)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|,(?!\s*[\]}])|[{}[\]:]|(\S)/g;

/** Parses a JSON object, after an optional title line. */
export function parseObject(text: string, options: SourceOptions): Record<string, unknown> {
  const scanner = new Scanner(text, options);
  scanner.title((line) => /^[{[]/.test(line.text));
  const start = text.indexOf(scanner.expect(/^\{/, 'a JSON object').text);
  try {
    return JSON.parse(text.slice(start).trimEnd()) as Record<string, unknown>;
  } catch (error) {
    const message = (error as Error).message.replace(/\s+/g, ' ');
    const position = start + faultPosition(text.slice(start).trimEnd(), message);
    const line = new Line('', text.slice(0, position).split(/\r\n?|\n/).length, options.fileName);
    const hint = position >= text.trimEnd().length ? ' Is the file cut short?' : '';
    throw line.error(`this is not valid JSON (${message}).${hint}`);
  }
}

/** Engines give a position for some faults only. For the rest, it is the first stray character or the end. */
function faultPosition(json: string, message: string): number {
  const given = /at position (\d+)/.exec(message);
  if (given) return Number(given[1]);
  for (const token of json.matchAll(TOKEN)) if (token[1]) return token.index;
  return json.length;
}
