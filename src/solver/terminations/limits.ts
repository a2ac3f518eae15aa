// The watch for each key of a termination.
import { comparePenalties } from '../../plan/scorer.js';
import { cpuNow } from '../../pool/clock.js';
import { penaltiesOf } from '../../score/score.js';
import { parseDuration } from '../duration.js';
import type { StopReason } from '../events.js';
import type { KeptTermination, Termination } from './config.js';
import { doublingWatch, windowWatch } from './diminishing.js';
import { allOf, anyOf, type Moment, type Scope, type Watch } from './watch.js';

type Key = Exclude<keyof KeptTermination, 'afterChange'>;
type Watchers = { [K in Key]: (value: NonNullable<KeptTermination[K]>, scope: Scope) => Watch };

const NEVER: Watch = { check: () => undefined };

function clockWatch(reason: StopReason, left: (moment: Moment) => number): Watch {
  return { check: (moment) => (left(moment) > 0 ? undefined : reason), horizon: (moment) => ({ time: left(moment) }) };
}

function counterWatch(key: 'moves' | 'steps' | 'calculations', reason: StopReason) {
  return (limit: number, { start }: Scope): Watch => ({
    check(moment, bounds) {
      if (moment[key] >= start[key] + limit) return reason;
      bounds[key] = Math.min(bounds[key], start[key] + limit);
      return undefined;
    },
    horizon: (moment) => ({ [key]: start[key] + limit - moment[key] }),
  });
}

/** The kernel watches one target, so it is given the one that will be reached first. */
function targetWatch(reason: StopReason, target: number[], scope: Scope, holds?: (moment: Moment) => boolean): Watch {
  return {
    check(moment, bounds) {
      if (!scope.searchStart || moment.unassigned > 0) return undefined;
      if (comparePenalties(moment.penalties, target) <= 0) return (holds?.(moment) ?? true) ? reason : undefined;
      if (!bounds.target || comparePenalties(target, bounds.target) > 0) bounds.target = target;
      return undefined;
    },
  };
}

/** In the order in which their reasons are preferred. */
const WATCHERS: Watchers = {
  score: (score, scope) => targetWatch('score reached', penaltiesOf(score, scope.plan.places), scope),
  feasible(wanted, scope) {
    const target = scope.plan.places.map((_, level) => (level < scope.plan.score.hardLevels ? 0 : Infinity));
    const holds = ({ penalties }: Moment) => target.every((most, level) => penalties[level]! <= most);
    return wanted ? targetWatch('feasible', target, scope, holds) : NEVER;
  },
  moves: counterWatch('moves', 'move limit'),
  steps: counterWatch('steps', 'step limit'),
  calculations: counterWatch('calculations', 'calculation limit'),
  unimprovedSteps: (limit, scope) => ({
    check({ steps, stepsAtBest }, bounds) {
      if (!scope.searchStart) return undefined;
      const last = Math.max(stepsAtBest, scope.searchStart.steps) + limit;
      if (steps >= last) return 'unimproved step limit';
      bounds.steps = Math.min(bounds.steps, last);
      return undefined;
    },
  }),
  time(limit, { start }) {
    const deadline = start.time + parseDuration(limit, 'time');
    return clockWatch('time limit', ({ time }) => deadline - time);
  },
  deadline(deadline, scope) {
    const watch = clockWatch('time limit', ({ time }) => deadline - time);
    // What a late change has added must still be given its place.
    return { ...watch, check: (moment, bounds) => scope.searchStart && watch.check(moment, bounds) };
  },
  cpuTime(limit) {
    const deadline = cpuNow() + parseDuration(limit, 'cpuTime');
    return clockWatch('CPU time limit', () => deadline - cpuNow());
  },
  unimprovedTime(limit, scope) {
    const patience = parseDuration(limit, 'unimprovedTime');
    return {
      check: ({ time, improvedAt }) =>
        scope.searchStart && time - Math.max(improvedAt, scope.searchStart.time) >= patience
          ? 'unimproved time limit'
          : undefined,
    };
  },
  diminishedReturns: (rule, scope) => (rule === true ? doublingWatch(scope) : rule ? windowWatch(rule, scope) : NEVER),
  when: (condition, { progress }) => ({
    check: () =>
      (typeof condition === 'function' ? condition(progress()) : condition.isMet(progress()))
        ? 'condition met'
        : undefined,
  }),
  any: (parts, scope) => anyOf(parts.map((part) => watchOf(part, scope))),
  all: (parts, scope) => allOf(parts.map((part) => watchOf(part, scope))),
};

const UNFORESEEABLE = new Set<Key>(['feasible', 'unimprovedSteps', 'unimprovedTime', 'diminishedReturns']);

export function watchOf(termination: KeptTermination, scope: Scope): Watch {
  const keys = (Object.keys(WATCHERS) as Key[]).filter((key) => termination[key] !== undefined);
  const isUncertain = keys.some((key) => UNFORESEEABLE.has(key) && termination[key] !== false);
  const watches = keys.map((key) => WATCHERS[key](termination[key] as never, scope));
  return anyOf([...watches, { ...NEVER, horizon: () => ({ isUncertain }) }]);
}

/** After how many milliseconds its time limits alone end a solve. */
export function timeLimitOf({ time, any = [], all = [] }: Termination = {}): number {
  const ofAll = all.length > 0 ? Math.max(...all.map((part) => timeLimitOf(part))) : Infinity;
  const own = time === undefined ? Infinity : parseDuration(time, 'time');
  return Math.min(own, ofAll, ...any.map((part) => timeLimitOf(part)));
}

/** True when it says nothing about when to stop. */
export function isSilent({ feasible, any, all, ...others }: Termination = {}): boolean {
  const parts = [...(any ?? []), ...(all ?? [])];
  return (
    !feasible && parts.every((part) => isSilent(part)) && Object.values(others).every((value) => value === undefined)
  );
}
