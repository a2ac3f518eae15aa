// A request after checking, with every default filled in. The model and the report are both made from it.
import type { Id } from '../api.js';
import type { FleetMatrices, TimeWindow } from './request.js';

/** Decimal places in a time, an amount, a fixed cost or a prize. */
export const MOST_PLACES = 4;

export type Measure = keyof FleetMatrices;

export interface Roads {
  readonly size: number;
  readonly profiles: ReadonlyMap<string, FleetMatrices>;
  /** Over all profiles. A leg with no road counts as the greatest, besides breaking a rule. */
  readonly measures: Readonly<Record<Measure, { places: number; greatest: number; hasGaps: boolean }>>;
}

/** An element of a route. */
export interface Task {
  readonly id: Id;
  /** Its id in the request, which the tasks of one place of reloading share. */
  readonly name: Id;
  readonly kind: 'stop' | 'pickup' | 'delivery' | 'reload';
  readonly place: number;
  /** By `Vehicle.type`. */
  service: readonly number[];
  setup: readonly number[];
  /** In order, and apart. With no limit there is one, which ends at Infinity. */
  windows: readonly TimeWindow[];
  release: number;
  /** From the start of the trip. */
  delivery: readonly number[];
  /** To the end of the trip. */
  readonly pickup: readonly number[];
  /** The change in the goods that stay on board through a reload. */
  shipped: readonly number[];
  skills: readonly string[];
  readonly priority: number;
  readonly prize: number | undefined;
  required: boolean;
  /** The other half of a shipment. */
  partner?: Task;
  done?: boolean;
  /** The vehicle that has left with its goods. */
  carrier?: Vehicle;
  /** The user's own fields. */
  readonly own: object;
}

export interface Break {
  readonly id: Id;
  readonly duration: number;
  readonly windows: readonly TimeWindow[];
  /** The last start that leaves time for the later breaks. */
  readonly latest: number;
}

export interface Vehicle {
  readonly id: Id;
  readonly profile: string;
  readonly type: number;
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly shift: TimeWindow;
  readonly capacity: readonly number[];
  readonly skills: readonly string[];
  breaks: readonly Break[];
  /** Multiplies the durations of its profile. */
  readonly pace: number;
  readonly maxStops: number;
  readonly maxDuration: number;
  readonly maxDriving: number;
  readonly maxDistance: number;
  readonly costs: Readonly<Record<'fixed' | 'perHour' | 'perDrivingHour' | 'perServiceHour' | 'perKm', number>>;
  /** The first `done` tasks stay. */
  route: readonly Task[];
  done: number;
  /** The goods of `Task.shipped` that it starts with. */
  aboard: readonly number[];
  readonly own: object;
}

export interface Fleet {
  readonly roads: Roads;
  readonly vehicles: readonly Vehicle[];
  readonly tasks: readonly Task[];
  /** Kinds of capacity. */
  readonly dimensions: number;
  /** The decimal places that hold any time, and any load, exactly. */
  readonly timePlaces: number;
  readonly loadPlaces: number;
  /** The decimal places of the request's own times, before a speed scales them. */
  readonly givenPlaces: number;
  readonly fewestVehicles: boolean;
}

/** Looked up, since a power costs more than the rest of a timetable's step. */
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

export const roundTo = (value: number, places: number): number =>
  Math.round(value * POWERS_OF_TEN[places]!) / POWERS_OF_TEN[places]!;

export const sumOf = <Item>(items: readonly Item[], amount: (item: Item) => number): number =>
  items.reduce((total, item) => total + amount(item), 0);

export const greatestOf = <Item>(items: readonly Item[], amount: (item: Item) => number): number =>
  items.reduce((most, item) => Math.max(most, amount(item)), 0);

export const dueOf = ({ windows }: Pick<Task, 'windows'>): number => windows.at(-1)![1];

/** The first moment from `time` on that lies in a window. Past them all, it is `time` itself. */
export const startWithin = (windows: readonly TimeWindow[], time: number): number =>
  Math.max(time, windows.find(([, to]) => time <= to)?.[0] ?? 0);

export const isReload = (task: Task): boolean => task.kind === 'reload';

/** Whether its goods have to be loaded at the start of a trip. */
export const needsLoading = (task: Task): boolean => !task.done && task.delivery.some((amount) => amount > 0);

export const hasSkillsFor = (vehicle: Vehicle, task: Task): boolean =>
  task.skills.every((skill) => vehicle.skills.includes(skill));

/** Whether the time from departure to return matters, so that the vehicle should leave late. */
export const countsDuration = ({ maxDuration, costs }: Vehicle): boolean => maxDuration < Infinity || costs.perHour > 0;
