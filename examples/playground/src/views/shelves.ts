// Cloud, job shop and knapsack files: one shelf for each computer, machine or side of the sack.
import type { CloudSchema, JobshopSchema, KnapsackSchema } from 'plankiln/problems';
import { html } from '../dom.js';
import { clickable, hueOf, indexBy, item, itemsIn, rowOf, type Item, type Picture, type View } from './view.js';

type Row = Readonly<Record<string, unknown>>;

interface Shelf {
  readonly label: string;
  readonly owner?: Item;
  readonly held: readonly number[];
}

function shelves(
  tables: Record<string, readonly Row[]>,
  table: string,
  all: Shelf[],
  colourOf?: (row: number) => number,
): Picture {
  const rows = tables[table]!;
  function drawShelf({ label, owner, held }: Shelf, shelf: number) {
    const tiles = held.map((index) => {
      const look = { class: 'tile filled', '--hue': hueOf(colourOf?.(index) ?? shelf) };
      return html('div', { ...clickable(table, index), ...look }, String(rows[index]!.id));
    });
    return [
      html('div', { ...(owner && clickable(...rowOf(owner))), class: 'tile name' }, label),
      html('div', {}, tiles),
    ];
  }
  return {
    element: html('div', { class: 'shelves' }, all.map(drawShelf)),
    size: `${rows.length} to place`,
    hint: 'Click an item to see what it breaks.',
    blamedFor: itemsIn,
    details(name, index) {
      const { id, ...fields } = tables[name]![index]!;
      const facts = Object.entries(fields).filter(([, value]) => typeof value !== 'object');
      const owner = name === table ? all.find(({ held }) => held.includes(index))?.owner : undefined;
      return {
        title: String(id),
        facts: facts.map((fact) => fact.join(' ')).join(', '),
        related: owner ? [owner] : [],
      };
    },
  };
}

export const cloud: View<CloudSchema> = ({ computerList, processList }) => {
  const on = indexBy(processList, ({ computer }) => computer);
  const all = computerList.map(({ id }, index) => ({
    label: `Computer ${id}`,
    owner: item('computerList', index),
    held: on(id),
  }));
  return shelves({ computerList, processList }, 'processList', all);
};

export const jobshop: View<JobshopSchema> = ({ machines, operations }) => {
  const named = indexBy(operations, ({ id }) => id);
  const all = machines.map(({ id, sequence = [] }) => ({ label: `Machine ${id}`, held: sequence.flatMap(named) }));
  return shelves({ operations }, 'operations', all, (index) => operations[index]!.job);
};

export const knapsack: View<KnapsackSchema> = ({ items }) => {
  const taken = indexBy(items, (row) => row.taken === true);
  return shelves({ items }, 'items', [
    { label: 'Taken', held: taken(true) },
    { label: 'Left', held: taken(false) },
  ]);
};
