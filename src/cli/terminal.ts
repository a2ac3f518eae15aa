// Everything the commands print passes through here, so that no name or id can steer the terminal.

/** Control characters other than the line feed, and the marks that reorder text. */
const UNSAFE = /(?!\n)[\p{Cc}\p{Bidi_Control}]/gu;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[2K';

/** The escapes are JSON's, so JSON text keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`plankiln: ${printable(text)}\n`);
}

/** Indented columns. Those from `firstNumeric` on are aligned to the right. */
export function table(rows: readonly (readonly string[])[], firstNumeric = Infinity): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replaceAll('\n', '\\n')));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number) =>
    column < firstNumeric ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

export function grouped(number: number): string {
  return Math.round(number).toLocaleString('en-US');
}

/** One line that is redrawn in place on a terminal, and never appears in a pipe or a file. */
export class StatusLine {
  readonly visible = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private drawnAt = -Infinity;

  show(text: string): void {
    if (!this.visible || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    const line = printable(text).replaceAll('\n', ' ');
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.visible) process.stderr.write(ERASE_LINE);
  }
}
