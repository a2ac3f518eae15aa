// Where problems come from: the samples, and the user's files.
import { decodeText, detectFamily, families, type Instance } from 'plankiln/problems';
import deliveries from '../samples/deliveries.vrp?raw';
import term from '../samples/term.ctt?raw';
import ward from '../samples/ward.txt?raw';
import { roster } from './views/roster.js';
import { routes } from './views/routes.js';
import { cloud, jobshop, knapsack } from './views/shelves.js';
import { timetable } from './views/timetable.js';
import type { View } from './views/view.js';

export interface Source {
  readonly instance: Instance;
  readonly view: View;
  /** Of the solution file. */
  readonly extension: string;
}

/** Reading and drawing both hold up the page, so it takes far less than the command line does. */
const MAX_BYTES = 5_000_000;

const KINDS: Record<string, [view: (solution: never) => ReturnType<View>, extension: string]> = {
  rostering: [roster, 'csv'],
  timetabling: [timetable, 'sol'],
  cvrp: [routes, 'sol'],
  vrptw: [routes, 'sol'],
  tsp: [routes, 'tour'],
  cloud: [cloud, 'json'],
  jobshop: [jobshop, 'sol'],
  knapsack: [knapsack, 'sol'],
};

function read(text: string, fileName: string): Source[] {
  const family = detectFamily(text);
  if (!family) throw new Error(`${fileName} is in none of the known formats: ${[...families.keys()].join(', ')}.`);
  const [view, extension] = KINDS[family.name]!;
  return family.read(text, { fileName }).map((instance) => ({ instance, view: view as View, extension }));
}

export const samples = {
  Roster: () => read(ward, 'Ward roster'),
  Timetable: () => read(term, 'term.ctt'),
  Routes: () => read(deliveries, 'deliveries.vrp'),
};

export async function readFile(file: File): Promise<Source[]> {
  if (file.size > MAX_BYTES) {
    throw new Error(`${file.name} is over the playground's limit of ${MAX_BYTES / 1e6} MB. Use the command line.`);
  }
  return read(decodeText(new Uint8Array(await file.arrayBuffer()), { fileName: file.name }), file.name);
}
