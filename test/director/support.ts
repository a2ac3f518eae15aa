import { defineModel, id, int, variable } from '../../src/model/index.js';

export const BACKENDS = ['wasm', 'js'] as const;

export const cloudTables = defineModel({
  computers: { id: id(), cpu: int(), cost: int() },
  processes: { id: id(), cpu: int(), computer: variable('computers') },
});

/** The rules of `cloud` as a plain function. */
export const plainCloud = cloudTables.calculator(({ computers, processes }) => {
  let [hard, soft] = [0, 0];
  for (const computer of computers) {
    const own = processes.filter((process) => process.computer === computer.id);
    hard -= Math.max(0, own.reduce((used, process) => used + process.cpu, 0) - computer.cpu);
    if (own.length > 0) soft -= computer.cost;
  }
  return { hard, soft };
});

/** The same with hooks. A forgetful one never takes a process out. */
export function incrementalCloud({ forgetful = false } = {}) {
  return cloudTables.incrementalCalculator(({ processes }, lookUp) => {
    const used = new Map();
    const score = { hard: 0, soft: 0 };
    const count = (process, sign) => {
      if (process.computer === null) return;
      const { cpu, cost } = lookUp('computers', process.computer);
      const before = used.get(process.computer) ?? 0;
      const after = before + sign * process.cpu;
      used.set(process.computer, after);
      score.hard += Math.max(0, before - cpu) - Math.max(0, after - cpu);
      score.soft += cost * (Math.sign(before) - Math.sign(after));
    };
    for (const process of processes) count(process, 1);
    return {
      before: forgetful ? {} : { processes: (process) => count(process, -1) },
      after: { processes: (process) => count(process, 1) },
      score: () => score,
    };
  });
}

export const put = (process, computer) => (director) =>
  director.setVariable('processes', process, 'computer', computer);

export function errorOf(action): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
