// Where problems come from: the samples, and the text of the user's files.
import { detectFamily, type Instance } from 'plankiln/problems';
import deliveries from '../samples/deliveries.vrp?raw';
import site from '../samples/site.rcp?raw';
import term from '../samples/term.ctt?raw';
import ward from '../samples/ward.txt?raw';
import workshop from '../samples/workshop.fjs?raw';
import { roster } from './views/roster.js';
import { routes } from './views/routes.js';
import { project, shop } from './views/schedules.js';
import { cloud, knapsack } from './views/shelves.js';
import { timetable } from './views/timetable.js';
import { unlessTooLarge } from './views/undrawn.js';
import type { View } from './views/view.js';

export interface Source {
  readonly instance: Instance;
  readonly view: View;
  /** Of the solution file. */
  readonly extension: string;
}

const KINDS: Record<string, [view: (solution: never) => ReturnType<View>, extension: string]> = {
  rostering: [roster, 'csv'],
  timetabling: [timetable, 'sol'],
  cvrp: [routes, 'sol'],
  vrptw: [routes, 'sol'],
  tsp: [routes, 'tour'],
  cloud: [cloud, 'json'],
  jobshop: [shop, 'sol'],
  fjsp: [shop, 'sol'],
  rcpsp: [project, 'sol'],
  knapsack: [knapsack, 'sol'],
};

export function read(text: string, fileName: string): Source[] {
  const family = detectFamily(text);
  const kind = family && KINDS[family.name];
  if (!kind) throw new Error(`${fileName} holds no problem in a known format: ${Object.keys(KINDS).join(', ')}.`);
  const [view, extension] = kind;
  return family
    .read(text, { fileName })
    .map((instance) => ({ instance, view: unlessTooLarge(view as View), extension }));
}

export const samples = {
  Roster: () => read(ward, 'Ward roster'),
  Timetable: () => read(term, 'term.ctt'),
  Routes: () => read(deliveries, 'deliveries.vrp'),
  Project: () => read(site, 'site.rcp'),
  Shop: () => read(workshop, 'workshop.fjs'),
};
