// Numbers as spreadsheets write them: with a decimal point or comma, and with or without thousands separators.
import { Misfit } from '../../problem/cells.js';

export type DecimalMark = '.' | ',';

const form = (decimal: string, group: string) =>
  new RegExp(
    `^[+-]?(?=\\D?\\d)(\\d*|[1-9]\\d{0,2}([${group}\\s'’])(\\d{2,3}\\2)*\\d{3})([${decimal}]\\d*)?(e[+-]?\\d+)?$`,
    'i',
  );
const FORMS = { '.': form('.', ','), ',': form(',', '.') };

/** Such as 1.234, which is a little over one or over a thousand. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

const withPlainMinus = (cell: string) => cell.replace('\u2212', '-');

/** The decimal mark of the first cell that can be read in one way only. */
export function markShownBy(cells: Iterable<string>): DecimalMark | undefined {
  for (const cell of cells) {
    const plain = withPlainMinus(cell);
    const point = FORMS['.'].test(plain);
    if (point !== FORMS[','].test(plain)) return point ? '.' : ',';
  }
  return undefined;
}

export function usualMark(delimiter: string | undefined): DecimalMark | undefined {
  return delimiter === ';' ? ',' : delimiter === ',' ? '.' : undefined;
}

/** `known` is the file's decimal mark, if anything shows it; `usual` is the one that goes with its delimiter. */
export function parseNumber(cell: string, places: number, known?: DecimalMark, usual?: DecimalMark): number {
  const plain = withPlainMinus(cell);
  const doubtful = known ? undefined : TWO_READINGS.exec(plain)?.[1];
  // The usual reading stands only where the field's decimal places agree with it.
  if (doubtful && (!usual || (doubtful === usual) !== places >= 3)) {
    throw new Misfit(
      `nothing shows whether "${doubtful}" marks decimals or thousands.\nGive --decimal point or --decimal comma.`,
    );
  }
  const mark = known ?? usual ?? '.';
  if (FORMS[mark].test(plain))
    return Number(plain.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'));
  const mixed = FORMS[mark === '.' ? ',' : '.'].test(plain);
  throw new Misfit(mixed ? `the decimal mark of this file is "${mark}".` : 'it must be a plain number, such as -1250.');
}

/** A fourth decimal keeps 1.234 from being read as thousands. */
export function formatNumber(value: number, mark: DecimalMark): string {
  const text = String(value);
  return (TWO_READINGS.test(text) ? `${text}0` : text).replace('.', mark);
}
