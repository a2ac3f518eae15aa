// Solves with a bundle, and prints the score and the files that had to load: probe.js ENTRY USE
import { pathToFileURL } from 'node:url';

const [entry, use] = process.argv.slice(2);
globalThis.loadedFiles = [];
const { defineModel, id, int, listVariable, solve, sum, variable } = await import(pathToFileURL(entry).href);

const problem = { vans: [{ id: 'a' }, { id: 'b' }], parcels: [3, 4, 5, 6].map((size, id) => ({ id, size })) };

// Two loads of 9 are the best, so both models end on -162.
const packing = () =>
  defineModel({ vans: { id: id() }, parcels: { id: id(), size: int(), van: variable('vans') } }).constraints(
    ({ forEach }) => ({
      Load: forEach('parcels')
        .groupBy(({ van, size }) => [van, sum(size)])
        .penalize('soft', (_, load) => load.times(load)),
    }),
  );
const lists = () =>
  defineModel({ vans: { id: id(), parcels: listVariable('parcels') }, parcels: { id: id(), size: int() } }).constraints(
    ({ forEach }) => ({
      Load: forEach('vans')
        .flatten(({ parcels }) => parcels)
        .groupBy((van, { size }) => [van, sum(size)])
        .penalize('soft', (_, load) => load.times(load)),
    }),
  );

const uses = {
  basic: [packing],
  lists: [lists],
  classic: [packing, { phases: [{ type: 'lateAcceptance' }] }],
  exact: [packing, { phases: [{ type: 'exact' }] }],
  js: [packing, { backend: 'js' }],
};

const [model, options] = uses[use];
const { score } = await solve(model(), problem, { termination: { moves: 2000 }, ...options });
console.log(JSON.stringify({ score: String(score), files: globalThis.loadedFiles }));
