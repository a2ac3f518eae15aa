// Everything the commands print passes through here, so that no name or id can steer the terminal.
import { printable } from '../text/columns.js';

export { table } from '../text/columns.js';
export { grouped } from '../text/numbers.js';

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[2K';

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`plankiln: ${printable(text)}\n`);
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
