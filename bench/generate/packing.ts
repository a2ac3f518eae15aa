// Packing items into bins with many resources, which stand in a table.
import { defineModel, id, int, matrix, sum, variable } from 'plankiln';
import { createRandom, range } from './random.js';

const RESOURCES = 12;

const model = defineModel({
  resources: { id: id() },
  bins: { id: id(), cost: int(), capacity: matrix('resources', int()) },
  items: { id: id(), demand: matrix('resources', int()), bin: variable('bins') },
}).constraints(({ forEach }) => ({
  Capacity: forEach('items')
    .join('resources')
    .groupBy((item, resource) => [item.bin, resource, sum(item.demand.at(resource))])
    .penalize('hard', (bin, resource, used) => used.minus(bin.capacity.at(resource)).max(0)),
  Cost: forEach('items')
    .groupBy((item) => [item.bin])
    .penalize('soft', (bin) => bin.cost),
}));

/** `size` bins, and four items for each. */
export function generatePacking(size: number, seed: number) {
  const random = createRandom(seed);
  const amounts = (least: number, most: number) => range(RESOURCES).map(() => random.int(least, most));
  const problem = {
    resources: range(RESOURCES).map((id) => ({ id })),
    bins: range(size).map((id) => ({ id, cost: random.int(50, 150), capacity: amounts(100, 160) })),
    items: range(4 * size).map((id) => ({ id, demand: amounts(1, 35) })),
  };
  return { model, problem };
}
