// Measurements that run in Node and in a page alike. Each is sent to the page as text, so it may use nothing from outside.
// `base` is where the built package lies.

interface Instance {
  readonly base: string;
  readonly text: string;
}

export async function movesPerSecond({ base, text }: Instance): Promise<number> {
  const { solve } = (await import(`${base}/index.js`)) as typeof import('plankiln');
  const { detectFamily } = (await import(`${base}/problems.js`)) as typeof import('plankiln/problems');
  const [{ model, problem }] = detectFamily(text)!.read(text);
  return (await solve(model, problem, { termination: { time: '3s' } })).stats.movesPerSecond;
}

/** Milliseconds, where the package has not been imported yet. */
export async function firstMove({ base, text }: Instance): Promise<number> {
  const started = performance.now();
  const [{ solve }, { detectFamily }] = await Promise.all([
    import(`${base}/index.js`) as Promise<typeof import('plankiln')>,
    import(`${base}/problems.js`) as Promise<typeof import('plankiln/problems')>,
  ]);
  const [{ model, problem }] = detectFamily(text)!.read(text);
  await solve(model, problem, { termination: { moves: 1 } });
  return performance.now() - started;
}

/** Milliseconds for some solves of one model, each on other data. */
export async function smallSolves({
  base,
  from,
  count,
}: {
  base: string;
  from: number;
  count: number;
}): Promise<number> {
  const { defineModel, id, int, solve, sum, variable } = (await import(
    `${base}/index.js`
  )) as typeof import('plankiln');
  const model = defineModel({
    vans: { id: id(), capacity: int(), hire: int() },
    boxes: { id: id(), kg: int(), van: variable('vans') },
  }).constraints(({ forEach }) => {
    const loads = forEach('boxes').groupBy((box) => [box.van, sum(box.kg)]);
    return {
      Capacity: loads.penalize('hard', (van, kg) => kg.minus(van.capacity).max(0)),
      Hire: loads.penalize('soft', (van) => van.hire),
    };
  });
  const started = performance.now();
  for (let round = from; round < from + count; round++) {
    const vans = Array.from({ length: 4 + (round % 3) }, (_, id) => ({
      id,
      capacity: 90 + ((id * 7 + round) % 30),
      hire: 10 + id,
    }));
    const boxes = Array.from({ length: 15 + (round % 11) }, (_, id) => ({ id, kg: 1 + ((id * 13 + round) % 19) }));
    await solve(model, { vans, boxes }, { termination: { moves: 2000 } });
  }
  return performance.now() - started;
}

/** For each change to a job on cloud balancing, the milliseconds until a consumer has read the solution that holds it. */
export async function changeTimes({ base, text, isIdle }: Instance & { isIdle: boolean }): Promise<number[]> {
  const { createSolverManager } = (await import(`${base}/index.js`)) as typeof import('plankiln');
  const { detectFamily } = (await import(`${base}/problems.js`)) as typeof import('plankiln/problems');
  const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const [{ model, problem }] = detectFamily(text)!.read(text);
  const manager = createSolverManager(model, { termination: isIdle ? { moves: 100_000 } : { time: '1h' } });
  const job = manager.solveAndListen(1, problem, { daemon: true, onBest: (best) => best.solution });
  await sleep(1000);
  const times: number[] = [];
  for (let index = 0; index < 50; index++) {
    const row = { id: `new ${index}`, requiredCpuPower: 1, requiredMemory: 1, requiredNetworkBandwidth: 1 };
    const start = performance.now();
    await job.change(
      index % 2
        ? { type: 'remove', table: 'computerList', ids: [index] }
        : { type: 'add', table: 'processList', rows: [row] },
    );
    times.push(performance.now() - start);
    await sleep(100);
  }
  await manager.close();
  return times;
}
