// The library names a fault by table and row. Here that becomes a file and a line.
import { LimitError, ProblemError } from '../errors.js';

const ROW = /^([^\n[]+)\[(\d+)\](?: \(id ([^\n]*?)\):)?/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

/** Runs `action`, and starts the message of any fault in the data with the file and, in JSON, the row's line. */
export async function blameFile<Result>(
  fileName: string,
  text: string,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof ProblemError || error instanceof LimitError)) throw error;
    const { message } = error;
    const cause = message.startsWith(`${fileName}:`) ? message.slice(fileName.length + 1) : ` ${message}`;
    const line = lineOfRow(text, cause.trimStart());
    error.message = `${fileName}:${line === undefined ? '' : `${line}:`}${cause}`;
    throw error;
  }
}

function lineOfRow(json: string, message: string): number | undefined {
  const [, table, index, id = ''] = ROW.exec(message) ?? [];
  const span = table === undefined ? undefined : findRow(json, JSON.stringify(table), Number(index));
  // A solution file may hold the rows in another order than the problem, and no line is better than a wrong one.
  if (!span || !json.slice(span.start, span.end).includes(id)) return undefined;
  return json.slice(0, span.start).split(/\r\n?|\n/).length;
}

function findRow(json: string, key: string, wanted: number): { start: number; end: number } | undefined {
  let depth = 0;
  let inTable = false;
  let previous = '';
  let row = 0;
  let start: number | undefined;
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (depth === 1 && token === ':') inTable = previous === key;
    if (depth === 2 && inTable) {
      const endsRow = token === ',' || token === ']';
      if (endsRow && start !== undefined) return { start, end: index };
      if (endsRow) row++;
      else if (row === wanted) start = index;
    }
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    previous = token;
  }
  return undefined;
}
