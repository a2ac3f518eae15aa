// Checks a request, and fills in its defaults.
import { Entry } from '../text/entry.js';
import { decimalsOf } from '../text/line.js';
import { readBreaks } from './breaks.js';
import { readRoutes } from './driven.js';
import { roundTo, type Fleet, type Roads, type Task, type Vehicle } from './fleet.js';
import { ampleReloads, canBeSpare } from './reloads.js';
import { readRoads } from './roads.js';
import {
  ALWAYS,
  Amounts,
  readNumber,
  readPlace,
  readSpeed,
  readTimesByType,
  readWindow,
  readWindows,
} from './values.js';

const CALL = ['id', 'place', 'service', 'setup', 'serviceByType', 'setupByType', 'windows'] as const;
const ORDER = ['skills', 'priority', 'prize', 'required'] as const;
const LIMITS = ['maxStops', 'maxDuration', 'maxDriving', 'maxDistance'] as const;
const VEHICLE = ['id', 'profile', 'type', 'start', 'end', 'shift', 'capacity', 'skills', 'breaks', 'speed'] as const;
const PLAN = ['done', 'breaksTaken', 'route'] as const;
const SECONDS_PER_HOUR = 3600;

/** The names of the user's own fields. */
export interface OwnFields {
  readonly stops: readonly string[];
  readonly vehicles: readonly string[];
}

export function checkRequest(request: unknown, own: OwnFields = { stops: [], vehicles: [] }): Fleet {
  const given = new Entry(request).fields(['matrices', 'vehicles', 'stops', 'shipments', 'reloads', 'fewestVehicles']);
  const roads = readRoads(given.matrices);
  const reader = new RequestReader(roads, own);
  const vehicles = given.vehicles.items().map((entry) => reader.vehicle(entry));
  if (vehicles.length === 0) throw given.vehicles.mustBe('a list of at least one vehicle');
  const orders = [
    ...given.stops.items().map((entry) => reader.stop(entry)),
    ...given.shipments.items().flatMap((entry) => reader.shipment(entry)),
  ];
  const reloads = given.reloads.items().flatMap((entry) => reader.reloads(entry, vehicles, orders));
  const tasks = [...orders, ...reloads];
  readRoutes(given.vehicles.items(), vehicles, tasks);
  for (const reload of reloads) reload.required = vehicles.some((vehicle) => canBeSpare(reload, vehicle));

  const times = [
    ...tasks.flatMap((task) => [task.release, ...task.service, ...task.setup, ...task.windows.flat()]),
    ...vehicles.flatMap(({ shift, maxDuration, maxDriving }) => [...shift, maxDuration, maxDriving]),
    ...vehicles.flatMap(({ breaks }) => breaks.flatMap(({ duration, windows }) => [duration, ...windows.flat()])),
  ];
  const givenPlaces = Math.max(roads.measures.durations.places, decimalsOf(times.filter(Number.isFinite)));
  const drivingPlaces = roads.measures.durations.places + decimalsOf(vehicles.map(({ pace }) => pace));
  return {
    roads,
    vehicles,
    tasks,
    dimensions: reader.amounts.dimensions,
    givenPlaces,
    timePlaces: Math.max(drivingPlaces, givenPlaces),
    loadPlaces: decimalsOf([
      ...tasks.flatMap(({ delivery, pickup, shipped }) => [...delivery, ...pickup, ...shipped]),
      ...vehicles.flatMap(({ capacity }) => capacity),
    ]),
    fewestVehicles: given.fewestVehicles.given?.flag() ?? false,
  };
}

const readSkills = (entry: Entry) => [...new Set(entry.items().map((skill) => String(skill.id())))];

const ownOf = (entry: Entry, names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, entry.at(name).value]));

class RequestReader {
  readonly amounts = new Amounts();
  private readonly types: (string | undefined)[] = [];
  private readonly vehicleIds = new Map<string, Entry>();
  private readonly taskIds = new Map<string, Entry>();

  constructor(
    private readonly roads: Roads,
    private readonly own: OwnFields,
  ) {}

  vehicle(entry: Entry): Vehicle {
    const given = entry.fields([...VEHICLE, ...LIMITS, 'costs', ...PLAN], this.own.vehicles);
    const id = given.id.id();
    given.id.claim(this.vehicleIds);
    const profile = this.profile(given.profile);
    const { distances, costs: legCosts } = this.roads.profiles.get(profile)!;
    given.costs.given?.fields(['fixed', 'perHour', 'perDrivingHour', 'perServiceHour', 'perKm']);
    const rate = (name: string) => given.costs.at(name).given?.number();
    const needsDistances = [given.maxDistance.given, rate('perKm') ? given.costs.at('perKm') : undefined].find(Boolean);
    if (needsDistances && !distances) throw needsDistances.error(`needs matrices.${profile}.distances.`);
    const isPriced = legCosts || [rate('perHour'), rate('perKm')].some((each) => each !== undefined);
    const type = given.type.given?.text();
    if (!this.types.includes(type)) this.types.push(type);
    const shift = given.shift.given ? readWindow(given.shift) : ALWAYS;
    const breaks = readBreaks(given.breaks, shift);
    return {
      id,
      profile,
      type: this.types.indexOf(type),
      start: given.start.given && readPlace(given.start, this.roads.size),
      end: given.end.given && readPlace(given.end, this.roads.size),
      shift,
      capacity: this.amounts.read(given.capacity),
      skills: readSkills(given.skills),
      breaks: breaks.slice(given.breaksTaken.given?.integer(breaks.length)),
      pace: roundTo(1 / readSpeed(given.speed), 2),
      maxStops: given.maxStops.given?.integer() ?? Infinity,
      maxDuration: readNumber(given.maxDuration) ?? Infinity,
      maxDriving: readNumber(given.maxDriving) ?? Infinity,
      maxDistance: readNumber(given.maxDistance) ?? Infinity,
      costs: {
        fixed: readNumber(given.costs.at('fixed')) ?? 0,
        perHour: rate('perHour') ?? 0,
        perDrivingHour: rate('perDrivingHour') ?? (isPriced ? 0 : SECONDS_PER_HOUR),
        perServiceHour: rate('perServiceHour') ?? 0,
        perKm: rate('perKm') ?? 0,
      },
      route: [],
      done: 0,
      aboard: [],
      own: ownOf(entry, this.own.vehicles),
    };
  }

  stop(entry: Entry): Task {
    const given = entry.fields([...CALL, ...ORDER, 'delivery', 'pickup', 'release'], this.own.stops);
    return {
      ...this.task('stop', entry, entry),
      delivery: this.amounts.read(given.delivery),
      pickup: this.amounts.read(given.pickup),
      release: readNumber(given.release) ?? 0,
    };
  }

  shipment(entry: Entry): Task[] {
    const given = entry.fields(['pickup', 'delivery', 'amount', ...ORDER]);
    const amount = this.amounts.read(given.amount);
    const half = (kind: 'pickup' | 'delivery', sign: number): Task => {
      given[kind].fields(CALL, this.own.stops);
      return { ...this.task(kind, given[kind], entry), shipped: amount.map((each) => 0 + sign * each) };
    };
    const [pickup, delivery] = [half('pickup', 1), half('delivery', -1)];
    pickup.partner = delivery;
    delivery.partner = pickup;
    return [pickup, delivery];
  }

  reloads(entry: Entry, vehicles: readonly Vehicle[], orders: readonly Task[]): Task[] {
    const given = entry.fields(['id', 'place', 'service', 'windows', 'skills', 'count'], this.own.stops);
    const task = this.task('reload', entry, entry);
    const count = given.count.given?.integer() ?? ampleReloads(vehicles, orders, this.amounts.dimensions);
    // Its time is a setup, so that a spare reload takes none.
    return Array.from({ length: Math.min(count, orders.length + vehicles.length) }, (_, index) => {
      const id = `${task.name} #${index + 1}`;
      given.id.claim(this.taskIds, id);
      return { ...task, id, service: task.setup, setup: task.service };
    });
  }

  private profile(entry: Entry): string {
    const names = [...this.roads.profiles.keys()];
    const name = entry.given?.text() ?? (names.length === 1 ? names[0] : undefined);
    if (name !== undefined && names.includes(name)) return name;
    throw entry.mustBe(`a key of matrices: ${names.join(', ')}`);
  }

  private task(kind: Task['kind'], call: Entry, order: Entry): Task {
    const id = call.at('id').id();
    call.at('id').claim(this.taskIds);
    const byType = (key: string) => {
      const [usual, special] = [readNumber(call.at(key)) ?? 0, readTimesByType(call.at(`${key}ByType`))];
      return this.types.map((type) => (type === undefined ? usual : (special.get(type) ?? usual)));
    };
    const prize = readNumber(order.at('prize'));
    const priority = order.at('priority').given?.integer() ?? 0;
    const required = order.at('required').given?.flag() ?? false;
    if (prize !== undefined && (required || priority > 0)) {
      throw order
        .at('prize')
        .error(`leaves the choice to cost, so it cannot go with ${required ? 'required' : 'priority'}.`);
    }
    return {
      id,
      name: id,
      kind,
      place: readPlace(call.at('place'), this.roads.size),
      service: byType('service'),
      setup: byType('setup'),
      windows: readWindows(call.at('windows')),
      release: 0,
      delivery: [],
      pickup: [],
      shipped: [],
      skills: readSkills(order.at('skills')),
      priority,
      // A shipment's prize is lost once.
      prize: kind === 'delivery' && prize !== undefined ? 0 : prize,
      required,
      own: ownOf(call, this.own.stops),
    };
  }
}
