import { createRandom, range } from './random.js';

/** `size` customers, half of them in towns, with about a dozen to a vehicle. */
export function generateCvrp(size: number, seed: number): string {
  const random = createRandom(seed);
  const side = Math.max(1000, Math.round(30 * Math.sqrt(size)));
  const anywhere = () => [random.below(side), random.below(side)];
  const towns = range(3 + Math.floor(size / 200)).map(anywhere);
  const inTown = () => random.pick(towns).map((centre) => Math.abs(centre + random.below(60) - random.below(60)));
  const nodes = [[side >> 1, side >> 1], ...range(size).map(() => (random.chance(0.5) ? inTown() : anywhere()))];
  return [
    `NAME : generated-n${size + 1}-s${seed}`,
    'TYPE : CVRP',
    `DIMENSION : ${size + 1}`,
    'EDGE_WEIGHT_TYPE : EUC_2D',
    'CAPACITY : 180',
    'NODE_COORD_SECTION',
    ...nodes.map((point, node) => `${node + 1} ${point.join(' ')}`),
    'DEMAND_SECTION',
    ...nodes.map((_, node) => `${node + 1} ${node === 0 ? 0 : random.int(1, 29)}`),
    'DEPOT_SECTION',
    '1',
    '-1',
    'EOF\n',
  ].join('\n');
}
