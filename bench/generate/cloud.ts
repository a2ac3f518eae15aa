import { createRandom, range } from './random.js';

const CLASSES = [
  { cpuPower: 4, memory: 8, networkBandwidth: 4 },
  { cpuPower: 8, memory: 16, networkBandwidth: 8 },
  { cpuPower: 12, memory: 32, networkBandwidth: 10 },
  { cpuPower: 16, memory: 64, networkBandwidth: 16 },
  { cpuPower: 24, memory: 96, networkBandwidth: 20 },
];

/** `size` computers and three processes for each, drawn so that every computer could hold its three. */
export function generateCloud(size: number, seed: number): string {
  const random = createRandom(seed);
  const computerList = range(size).map((id) => {
    const grade = random.below(CLASSES.length);
    const near = () => CLASSES[Math.max(0, grade - random.below(3))]!;
    const [{ cpuPower }, { memory }, { networkBandwidth }] = [near(), near(), near()];
    return {
      id,
      cpuPower,
      memory,
      networkBandwidth,
      cost: 10 * (6 * cpuPower + 2 * memory + 5 * networkBandwidth + random.below(30)),
    };
  });
  const takeFrom = (capacity: number) => {
    let left = capacity;
    return [2, 1, 0].map((later) => {
      // Squaring makes most processes small and a few large.
      const taken = 1 + Math.floor(random.next() ** 2 * (left - later));
      left -= taken;
      return taken;
    });
  };
  const needs = computerList.flatMap((computer) => {
    const [cpu, memory, network] = [computer.cpuPower, computer.memory, computer.networkBandwidth].map(takeFrom);
    return range(3).map((k) => ({
      requiredCpuPower: cpu![k],
      requiredMemory: memory![k],
      requiredNetworkBandwidth: network![k],
    }));
  });
  const processList = random.shuffled(needs).map((need, id) => ({ id, ...need, computer: null }));
  return `${JSON.stringify({ computerList, processList, score: null }, null, 2)}\n`;
}
