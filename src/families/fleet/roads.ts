// Checks the matrices, and reads legs from them as the model does.
import type { Entry } from '../text/entry.js';
import { MAX_CELLS } from '../text/limits.js';
import { MOST_PLACES, roundTo, type Measure, type Roads, type Vehicle } from './fleet.js';
import type { FleetMatrices } from './request.js';

const MEASURES = ['durations', 'distances', 'costs'] as const;
/** The rest of an answer of OSRM's table service. */
const OSRM_KEYS = ['code', 'sources', 'destinations', 'data_version', 'fallback_speed_cells'];
/** Cells with more than `MOST_PLACES` come from floating point, and are rounded to these. */
const ROUNDED_PLACES = 2;

type Summary = Roads['measures'][Measure];

export function readRoads(matrices: Entry): Roads {
  const blank = () => ({ places: 0, greatest: 0, hasGaps: false });
  const measures = { durations: blank(), distances: blank(), costs: blank() };
  const profiles = new Map<string, FleetMatrices>();
  let size: number | undefined;
  for (const name of matrices.keys()) {
    const tables = matrices.at(name).fields(MEASURES, OSRM_KEYS);
    if (!tables.durations.given) throw tables.durations.mustBe('a matrix. No routing server is called');
    const given = MEASURES.filter((measure) => tables[measure].given);
    for (const measure of given) size = checkTable(tables[measure], size, measures[measure]);
    profiles.set(name, Object.fromEntries(given.map((measure) => [measure, tables[measure].value])) as never);
  }
  if (size === undefined) throw matrices.error('is empty, but must have the durations of at least one profile.');
  for (const summary of Object.values(measures)) {
    if (summary.places > MOST_PLACES) summary.places = ROUNDED_PLACES;
    summary.greatest = roundTo(summary.greatest, summary.places);
  }
  return { size, profiles, measures };
}

function checkTable(table: Entry, expected: number | undefined, summary: Summary): number {
  const rows = table.items();
  const size = expected ?? rows.length;
  if (rows.length === 0) throw table.mustBe('a row for each place');
  if (rows.length !== size) throw table.mustBe(`a list of ${size}, like the first matrix`);
  table.limit(size * size, 'cells', MAX_CELLS);
  let scale = 10 ** summary.places;
  for (const row of rows) {
    const cells = row.value as ArrayLike<unknown>;
    if (!(Array.isArray(cells) || ArrayBuffer.isView(cells)) || (cells as ArrayLike<unknown>).length !== size) {
      throw row.mustBe(`a list of ${size}, since the matrix has ${size} rows`);
    }
    for (let column = 0; column < size; column++) {
      const cell = (cells as ArrayLike<unknown>)[column];
      if (cell === null || cell === Infinity) summary.hasGaps = true;
      else if (typeof cell === 'number' && cell >= 0 && cell <= Number.MAX_SAFE_INTEGER) {
        if (cell > summary.greatest) summary.greatest = cell;
        while (summary.places <= MOST_PLACES && Math.round(cell * scale) / scale !== cell)
          scale = 10 ** ++summary.places;
      } else throw row.at(column).mustBe('a number from 0 up to 2^53, or null for no road');
    }
  }
  return size;
}

type Place = number | undefined;

/** 0 from an open start, to an open end, and where the profile lacks the matrix. */
export function measureLeg(roads: Roads, measure: Measure, vehicle: Vehicle, from: Place, to: Place): number {
  const table = roads.profiles.get(vehicle.profile)![measure];
  if (!table || from === undefined || to === undefined) return 0;
  const { places, greatest } = roads.measures[measure];
  return roundTo(Math.min(table[from]![to] ?? Infinity, greatest), places);
}

export function hasRoad(roads: Roads, vehicle: Vehicle, from: Place, to: Place): boolean {
  if (from === undefined || to === undefined) return true;
  const profile = roads.profiles.get(vehicle.profile)!;
  return MEASURES.every((measure) => !profile[measure] || Number.isFinite(profile[measure][from]![to]));
}
