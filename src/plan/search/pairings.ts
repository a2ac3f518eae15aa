// Finds the tables whose rows pair up the rows of another, as a league's games pair its teams.
import { compareNames } from '../../model/names.js';
import { NONE, type Dataset } from '../../problem/dataset.js';

export interface Pairings {
  readonly parties: number;
  /** The row for each first and second party, or else that for the reverse, or NONE. */
  readonly rows: Int32Array;
}

/** Only where no pair comes twice, and at least half of all pairs of parties meet. */
export function pairingsOf({ schema, tables }: Dataset, table: string): Pairings | undefined {
  const refs = [...schema.get(table)!]
    .flatMap(([name, field]) => (field.kind === 'ref' ? [{ name, target: field.table }] : []))
    .sort((one, other) => compareNames(one.name, other.name));
  const ends = refs.filter(({ target }) => refs.filter((other) => other.target === target).length === 2);
  const { facts, rows: all } = tables.get(table)!;
  const parties = ends.length === 2 ? tables.get(ends[0]!.target)!.rows.length : 0;
  if (parties < 3 || parties * (parties - 1) > 4 * all.length) return undefined;
  const [firsts, seconds] = ends.map(({ name }) => (facts.get(name) as { values: Float64Array }).values);
  const rows = new Int32Array(parties * parties).fill(NONE);
  for (const row of all.keys()) {
    const place = firsts![row]! * parties + seconds![row]!;
    if (rows[place] !== NONE) return undefined;
    rows[place] = row;
  }
  const reverseOf = (place: number) => rows[(place % parties) * parties + Math.floor(place / parties)]!;
  return { parties, rows: rows.map((row, place) => (row === NONE ? reverseOf(place) : row)) };
}
