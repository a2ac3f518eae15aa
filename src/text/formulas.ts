// Keeps a spreadsheet from running the text in a cell. The reader undoes the writer exactly.

/** What a spreadsheet would run, also in the full-width signs of East Asian locales. A signed number is harmless. */
const FORMULA = /^'*(?:[\t\r]|\s*(?![+-]\d+(?:[.,]\d+)?$)[-=+@－＝＋＠]|$)/;

/** A formula gets a leading apostrophe. So does one that has some already, and the empty text, which is not null. */
export const formatText = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export function parseText(cell: string): string {
  if (cell.startsWith("'") && FORMULA.test(cell)) return cell.slice(1);
  // Exporters write ="007" to keep a spreadsheet from dropping the zeros.
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
}
