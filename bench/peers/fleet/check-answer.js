// Checks an answer against a request by VROOM's rules, from the answer's own times. It does not use plankiln.

/** The faults of the answer, as sentences. */
export function checkAnswer(request, answer) {
  const faults = [];
  const tasks = new Map();
  for (const job of request.jobs ?? []) tasks.set(`job ${job.id}`, { ...job, adds: job.pickup, takes: job.delivery });
  for (const { pickup, delivery, amount, skills, priority } of request.shipments ?? []) {
    tasks.set(`pickup ${pickup.id}`, { ...pickup, skills, priority, adds: amount, opens: `delivery ${delivery.id}` });
    tasks.set(`delivery ${delivery.id}`, { ...delivery, skills, priority, takes: amount });
  }
  for (const route of answer.routes) {
    const vehicle = request.vehicles.find(({ id }) => id === route.vehicle);
    const expect = (holds, what) => holds || faults.push(`vehicle ${route.vehicle}: ${what}`);
    checkLoads(vehicle, route, tasks, expect);
    checkTimes(vehicle, request.matrices[vehicle.profile ?? 'car'], route, tasks, expect);
  }
  const listed = [...answer.routes.flatMap(({ steps }) => steps.filter(isTask)), ...answer.unassigned].map(keyOf);
  if (listed.sort().join() !== [...tasks.keys()].sort().join()) faults.push('the tasks are not listed once each');
  if (new Set(answer.routes.map(({ vehicle }) => vehicle)).size < answer.routes.length)
    faults.push('a vehicle has two routes');
  for (const key of ['cost', 'duration', 'service', 'setup', 'waiting_time', 'priority']) {
    if (Math.abs(answer.summary[key] - total(answer.routes, (route) => route[key])) > 1e-6)
      faults.push(`the summary's ${key} is wrong`);
  }
  if (answer.summary.unassigned !== answer.unassigned.length) faults.push('the summary miscounts the unassigned');
  return faults;
}

const keyOf = ({ type, id }) => `${type} ${id}`;
const isTask = ({ type }) => ['job', 'pickup', 'delivery'].includes(type);
const total = (items, amount) => items.reduce((sum, item) => sum + amount(item), 0);

function checkLoads({ capacity = [], skills = [], max_tasks = Infinity }, route, tasks, expect) {
  const served = route.steps.filter(isTask);
  expect(served.length <= max_tasks, 'too many tasks');
  expect(route.priority === total(served, (step) => tasks.get(keyOf(step)).priority ?? 0), 'wrong priority');
  const jobs = served.filter(({ type }) => type === 'job').map((step) => tasks.get(keyOf(step)));
  let load = capacity.map((_, at) => total(jobs, ({ takes }) => takes?.[at] ?? 0));
  const open = new Set();
  for (const step of route.steps) {
    const task = tasks.get(keyOf(step)) ?? {};
    load = load.map((amount, at) => amount + (task.adds?.[at] ?? 0) - (task.takes?.[at] ?? 0));
    expect(
      load.every((amount, at) => amount <= capacity[at]),
      `overloaded at ${keyOf(step)}`,
    );
    expect(`${step.load ?? []}` === `${load}`, `wrong load at ${keyOf(step)}`);
    expect(
      (task.skills ?? []).every((skill) => skills.includes(skill)),
      `no skill for ${keyOf(step)}`,
    );
    if (task.opens) open.add(task.opens);
    if (step.type === 'delivery') expect(open.delete(keyOf(step)), `${keyOf(step)} has no pickup before it`);
  }
  expect(open.size === 0, 'a pickup is not delivered');
}

function checkTimes(vehicle, matrices, route, tasks, expect) {
  const pace = Math.round(100 / (vehicle.speed_factor ?? 1)) / 100;
  // Where a speed factor makes fractions, each step's times are rounded.
  const slack = pace === 1 ? 1e-6 : 1 + (vehicle.breaks?.length ?? 0);
  const within = (windows, time) => !windows || windows.some(([from, to]) => from <= time && time <= to);
  const breaks = [...(vehicle.breaks ?? [])];
  const sums = { durations: 0, distances: 0, costs: 0, work: 0 };
  let [place, free, onTheRoad] = [vehicle.start_index, route.steps[0].arrival, 0];
  for (const step of route.steps.slice(1)) {
    const start = step.arrival + step.waiting_time;
    expect(step.arrival >= free - slack && step.waiting_time >= 0, `${keyOf(step)} overlaps the step before`);
    onTheRoad += step.arrival - free;
    if (step.type === 'break') {
      const { id, time_windows, service = 0 } = breaks.shift() ?? {};
      expect(id === step.id && within(time_windows, start), `break ${step.id} is out of order or of its windows`);
      free = start + service;
      sums.work += service;
      continue;
    }
    const task = tasks.get(keyOf(step)) ?? { location_index: vehicle.end_index };
    const to = task.location_index;
    const leg = (name) =>
      place === undefined || to === undefined || !matrices[name] ? 0 : (matrices[name][place][to] ?? Infinity);
    expect(onTheRoad >= pace * leg('durations') - slack, `${keyOf(step)} is reached too soon`);
    expect(within(task.time_windows, start), `${keyOf(step)} misses its windows`);
    for (const name of ['durations', 'distances', 'costs']) sums[name] += leg(name);
    const timeOf = (key) => task[`${key}_per_type`]?.[vehicle.type] ?? task[key] ?? 0;
    const work = (place === to ? 0 : timeOf('setup')) + timeOf('service');
    expect(Math.abs(step.setup + step.service - work) < 1e-6, `wrong setup or service at ${keyOf(step)}`);
    sums.work += work;
    [place, free, onTheRoad] = [to, start + work, 0];
  }
  const driving = pace * sums.durations;
  const shift = vehicle.time_window && [vehicle.time_window];
  expect(breaks.length === 0, 'a break is missing');
  expect(within(shift, route.steps[0].arrival) && within(shift, route.steps.at(-1).arrival), 'outside its shift');
  expect(driving <= (vehicle.max_travel_time ?? Infinity) + 1e-6, 'drives too long');
  expect(sums.distances <= (vehicle.max_distance ?? Infinity) + 1e-6, 'drives too far');
  expect(Math.abs(route.duration - driving) <= slack * route.steps.length, 'wrong duration');
  const { fixed = 0, per_hour = 3600, per_km = 0, per_task_hour = 0 } = vehicle.costs ?? {};
  const travel = matrices.costs ? sums.costs : (per_hour * route.duration) / 3600 + (per_km * sums.distances) / 1000;
  // Its two parts are rounded apart, and VROOM may price a speed factor more finely than it times it.
  const leeway = 2 + (pace === 1 ? 0 : travel / 100);
  expect(Math.abs(route.cost - fixed - travel - (per_task_hour * sums.work) / 3600) < leeway, 'wrong cost');
}
