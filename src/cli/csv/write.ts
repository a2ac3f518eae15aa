// One table of a solution as CSV that a spreadsheet opens safely and that reads back as the same values.
import type { FieldNode } from '../../model/nodes.js';
import { propertyOf } from '../../problem/copy.js';
import type { PlainRow } from '../../problem/dataset.js';
import { joinCells } from '../../text/csv.js';
import { formatText } from '../../text/formulas.js';
import { matrixColumn, type Fields } from './columns.js';
import { formatNumber, type DecimalMark } from './numbers.js';
import type { KeysOf } from './table.js';
import { formatList } from './words.js';

export interface Dialect {
  readonly delimiter: string;
  readonly mark: DecimalMark;
}

export function writeCsv(rows: readonly PlainRow[], fields: Fields, keysOf: KeysOf, { delimiter, mark }: Dialect) {
  const names = new Set(fields.keys());
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  const columns = [...names].flatMap((name) => {
    const field = fields.get(name);
    if (field?.kind !== 'matrix') {
      return { title: name, cellOf: (row: PlainRow) => formatCell(propertyOf(row, name), field, mark) };
    }
    return [...keysOf(field.table)].map((key, index) => ({
      title: matrixColumn(name, key),
      cellOf(row: PlainRow) {
        const numbers = row[name] as Record<string, number>;
        return formatNumber(numbers[Array.isArray(numbers) ? index : key]!, mark);
      },
    }));
  });
  const header = columns.map(({ title }) => formatText(title));
  return joinCells([header, ...rows.map((row) => columns.map(({ cellOf }) => cellOf(row)))], delimiter);
}

function formatCell(value: unknown, field: FieldNode | undefined, mark: DecimalMark): string {
  if (value === null || value === undefined) return '';
  if (value === '' && (!field || (field.kind === 'text' && !field.nullable))) return '';
  if (typeof value === 'number' && (!field || 'places' in field)) return formatNumber(value, mark);
  if (field && Array.isArray(value)) return formatList(value.map(String));
  return formatText(typeof value === 'object' ? JSON.stringify(value) : String(value));
}
