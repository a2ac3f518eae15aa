import type { SourceOptions } from '../family.js';
import { MAX_JSON_DEPTH } from './limits.js';
import { lineAt } from './line.js';
import { Scanner } from './scanner.js';

const TOKEN =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|,(?!\s*[\]}])|[{}[\]:]|(\S)/g;

/** Parses a JSON object, after an optional title line. */
export function parseObject(text: string, options: SourceOptions): Record<string, unknown> {
  const scanner = new Scanner(text, options);
  scanner.title((line) => /^[{[]/.test(line.text));
  const start = text.indexOf(scanner.expect(/^\{/, 'a JSON object').text);
  const json = text.slice(start).trimEnd();
  const at = (position: number) => lineAt(text, start + position, options.fileName);
  const tooDeep = positionPastDepth(json);
  if (tooDeep >= 0) at(tooDeep).limit(MAX_JSON_DEPTH + 1, 'levels of nesting', MAX_JSON_DEPTH);
  try {
    return JSON.parse(json) as Record<string, unknown>;
  } catch (error) {
    const message = (error as Error).message.replace(/\s+/g, ' ');
    const position = faultPosition(json, message);
    throw at(position).error(
      `this is not valid JSON (${message}).${position >= json.length ? ' Is the file cut short?' : ''}`,
    );
  }
}

function positionPastDepth(json: string): number {
  let depth = 0;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') {
      while (++index < json.length && json[index] !== '"') if (json[index] === '\\') index++;
    } else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_JSON_DEPTH) return index;
  }
  return -1;
}

/** Engines give a position for some faults only. For the rest, it is the first stray character or the end. */
function faultPosition(json: string, message: string): number {
  const given = /at position (\d+)/.exec(message);
  if (given) return Number(given[1]);
  for (const token of json.matchAll(TOKEN)) if (token[1]) return token.index;
  return json.length;
}
