// The results as text for a terminal, and as Markdown.
import { printable, table } from '../text/columns.js';
import type { BenchmarkResults } from './results.js';
import { failuresOf, notesOn, problemsRun, problemTable, rankingTable, type Table } from './tables.js';

function paragraphs(results: BenchmarkResults, layOut: (table: Table) => string, quote: (text: string) => string) {
  const tables = [...problemsRun(results).map((problem) => problemTable(results, problem)), rankingTable(results)];
  const failures = failuresOf(results).map(({ where, error }) => `Failed: ${where}: ${error}`);
  const laidOut = tables.filter(({ rows }) => rows.length > 0).map(layOut);
  return `${[...laidOut, ...[...notesOn(results), ...failures].map(quote)].join('\n\n')}\n`;
}

export function toTerminal(results: BenchmarkResults): string {
  const layOut = ({ title, header, rows }: Table) => `${printable(title)}\n${table([header, ...rows], 1)}`;
  return paragraphs(results, layOut, printable);
}

export function toMarkdown(results: BenchmarkResults): string {
  const quote = (text: string) => printable(text.replaceAll('\n', ' ')).replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
  const line = (cells: readonly string[]) => `| ${cells.map(quote).join(' | ')} |`;
  const layOut = ({ title, header, rows }: Table) => {
    const rule = header.map((_, column) => (column === 0 ? '---' : '---:'));
    return `**${quote(title)}**\n\n${[header, rule, ...rows].map(line).join('\n')}`;
  };
  return paragraphs(results, layOut, quote);
}
