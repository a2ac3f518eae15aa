import { describe, expect, test } from 'vitest';
import { readCsv } from '../../src/cli/csv/read.js';
import { writeCsv } from '../../src/cli/csv/write.js';
import { keysIn, readTables } from '../../src/cli/tables.js';
import { LimitError, ProblemError } from '../../src/errors.js';
import {
  bool,
  decimal,
  defineModel,
  id,
  instant,
  int,
  matrix,
  nullable,
  refs,
  text,
  variable,
} from '../../src/model/index.js';
import { modelNode } from '../../src/model/model.js';
import { loadProblem } from '../../src/problem/load.js';
import { damage } from '../support/damage.js';
import { Random } from '../support/random.js';
import { folderWith } from './support.js';

const schemaOf = (fields) => modelNode(defineModel({ rows: fields })).schema;

async function read(fields, content, options = {}) {
  return (await readCsv(folderWith({ 'rows.csv': content }), schemaOf(fields), options)).data.rows;
}

/** The values of one column, in a file with this delimiter. */
async function column(field, cells, delimiter = ';', options = {}) {
  const lines = cells.map((cell, index) => `${index}${delimiter}"${cell}"\n`);
  return (await read({ id: id(), value: field }, `id${delimiter}value\n${lines.join('')}`, options)).map(
    (row) => row.value,
  );
}

const shift = { id: id(), minDays: int(), pay: decimal(2), night: bool(), after: refs('rows'), boss: variable('rows') };
const clean = 'id,minDays,pay,night,after,boss\n007,1200,1250.5,true,Zoë|007,\nZoë,2,0.25,false,,007\n';
const rows = [
  { id: '007', minDays: 1200, pay: 1250.5, night: true, after: ['Zoë', '007'], boss: null },
  { id: 'Zoë', minDays: 2, pay: 0.25, night: false, after: [], boss: '007' },
];

describe('a table as a spreadsheet saves it', () => {
  test.each(
    Object.entries({
      clean,
      German: 'ID;Min days;PAY;Night;After;Boss\r\n007;1.200;1.250,50;WAHR;Zoë, 007;\r\nZoë;2;0,25;FALSCH;;007\r\n',
      'a title and empty rows': `"Shifts, March",,,,,\n,,,,,\n${clean}\n,,,,,\n`,
      'a sep line': `sep=;\n${clean.replaceAll(',', ';')}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le'),
      'Windows-1252': Buffer.from(clean, 'latin1'),
      'padding and an empty last column': clean.replaceAll(',', ' , ').replaceAll('\n', ',\r'),
      'a short row': clean.replace('007,\n', '007\n'),
      'an id kept as text by a formula': clean.replace('\n007', '\n="007"'),
    }),
  )('%s gives the same rows', async (_, content) => {
    expect(await read(shift, content, { encoding: 'latin1' })).toEqual(rows);
  });

  test.each([
    ['pay,night', 'pai,night', /rows.csv:1: there is no column "pay".*Did you mean "pai"/],
    ['boss\n', 'pay\n', /rows.csv:1: two columns are named "pay"/],
    ['0.25', '0,25', /rows.csv:3: "007" is past the header's 6 columns/],
    ['0.25', '"0,25"', /rows.csv:3: pay is "0,25", but the decimal mark of this file is "."/],
    ['0.25', '#DIV/0!', /rows.csv:3: pay is "#DIV\/0!", but it must be a plain number/],
    ['0.25', '', /rows.csv:3: pay is empty, but it needs a value/],
    ['Zoë|007,\nZoë,2', '"Zoë\r\n007",\n\nZoë,two', /rows.csv:5: minDays is "two"/],
    [',,007\n', '', /rows.csv:3: the row has 4 of 6 cells. Is the file cut short/],
    [',,007\n', ',,"00', /rows.csv:3: a cell in quotes is not closed/],
    [',,007\n', ',,\nTotal,1202,1250.75,no,,\n', /rows.csv:4: this is a row of totals/],
    [',,007\n', `,,\n${clean}`, /rows.csv:4: this row repeats the header/],
  ])('%j as %j is refused with its line', async (from, to, message) => {
    await expect(read(shift, clean.replace(from, to))).rejects.toThrow(message);
  });

  test('a file with one column is never split', async () => {
    expect(await read({ id: id() }, 'Slots\nid\nMon, 9:00\nTue; late\n')).toEqual([
      { id: 'Mon, 9:00' },
      { id: 'Tue; late' },
    ]);
  });

  test('a file with too many rows is refused before it is parsed', async () => {
    await expect(read({ id: id() }, `id\n${'"\n'.repeat(2_000_001)}`)).rejects.toThrow(LimitError);
  });
});

test('1.234 is read by what the file, the field or the user shows, and otherwise refused', async () => {
  expect(await column(decimal(3), ['1.234', '0,5'])).toEqual([1234, 0.5]);
  expect(await column(decimal(3), ['1.234', '0.5'])).toEqual([1.234, 0.5]);
  expect(await column(decimal(3), ['1.234'], ',')).toEqual([1.234]);
  expect(await column(int(), ['1,234'], ',')).toEqual([1234]);
  expect(await column(decimal(3), ['1.234'], ';', { decimal: ',' })).toEqual([1234]);
  await expect(column(decimal(3), ['1.234'])).rejects.toThrow(/rows.csv:2: value is "1.234".*\n.*--decimal/);
  await expect(column(int(), ['2.000'], ',')).rejects.toThrow('--decimal');
});

test('a date is read if the file or the user shows its order, and otherwise refused', async () => {
  const dates = (cells, options = {}) => column(instant({ zone: 'UTC' }), cells, ';', options);
  expect(await dates(['01/02/2024', '13/02/2024 9:05'])).toEqual(['2024-02-01', '2024-02-13T09:05']);
  expect(await dates(['1/2/2024 12:30 AM', '2/13/2024 1:00 PM'])).toEqual(['2024-01-02T00:30', '2024-02-13T13:00']);
  expect(await dates(['9 Mar 2024', '2024/3/9 22:00+01:00'])).toEqual(['2024-03-09', '2024-03-09T22:00+01:00']);
  expect(await dates(['01/02/2024'], { dates: 'mdy' })).toEqual(['2024-01-02']);
  await expect(dates(['01/02/2024'])).rejects.toThrow(/rows.csv:2: value is "01\/02\/2024", but that is ambiguous/);
  await expect(dates(['01/02/24'])).rejects.toThrow('whole year');
});

describe.each([
  { delimiter: ',', mark: '.' },
  { delimiter: ';', mark: ',' },
  { delimiter: '\t', mark: '.' },
] as const)('CSV written with $delimiter and $mark', (dialect) => {
  const write = (fields, own) => {
    const schema = schemaOf(fields);
    return writeCsv(own, schema.get('rows')!, keysIn(schema, { rows: own }), dialect);
  };

  test('reads back as the same values', async () => {
    const ids = [
      '__proto__',
      '007',
      '7',
      'Иван',
      '山田',
      '=1+1',
      "'=1",
      "'",
      "'a",
      '',
      ' a ',
      'a|b',
      'a,b',
      'a;b',
      'a',
      'b',
    ];
    ids.push('"', 'x\r\ny', '[a]', '-1', '-a', '@home', '="007"', '\t', '1,5', 'constructor', 'A');
    const fields = {
      id: id(),
      note: nullable(text()),
      one: refs('rows'),
      all: refs('rows'),
      to: matrix('rows', decimal(3)),
    };
    const own = ids.map((id, row) => ({
      id,
      note: row === 0 ? null : id,
      one: [id],
      all: ids.slice(row, row + 2),
      to: ids.map((_, column) => (column === row ? -1.234 : column)),
      ['__proto__']: id,
    }));
    expect(JSON.stringify(await read(fields, write(fields, own)))).toBe(JSON.stringify(own));
  });

  test('keeps formulas inert and negative numbers numeric', () => {
    const own = ['=A1', '+A1', '-A1', '@A1', ' =A1', '＝A1'].map((id) => ({ id, '=title': -2 }));
    const cells = write({ id: id() }, own)
      .split(/\n/)
      .map((line) => line.split(dialect.delimiter));
    expect(cells[0]![1]).toBe("'=title");
    expect(cells.slice(1, -1)).toEqual(own.map(({ id }) => [`'${id}`, '-2']));
  });
});

test.each([
  ['rows.csv', clean],
  ['rows.json', JSON.stringify({ rows }, null, 1)],
])('a damaged %s ends in a result or a typed error', async (name, content) => {
  const random = new Random(9);
  const schema = schemaOf(shift);
  const files = Array.from({ length: 300 }, (_, round) => [`${round}${name}`, damage(content, random)]);
  const folder = folderWith(Object.fromEntries(files));
  let results = 0;
  for (const [file] of files) {
    try {
      loadProblem(schema, (await readTables(`${folder}/${file}`, schema, {})).data);
      results++;
    } catch (error) {
      expect(error).toBeInstanceOf(ProblemError);
    }
  }
  expect(results).toBeGreaterThan(0);
  expect(results).toBeLessThan(300);
});
