// The default search and the construction of a model that is a schedule.
import { ScheduleEvaluator } from '../evaluators/schedule';
import { countMoves, countSteps, SliceEnd } from '../runtime/counters';
import { MIRROR } from '../scheduling/mirror';
import { PROJECT, Project } from '../scheduling/project/project';
import { FLOW_SHOP, FlowShop } from '../scheduling/queues/flow-shop';
import { JOB_SHOP, JobShop } from '../scheduling/queues/job-shop';
import { commitChecked } from '../score/assertions';
import { evaluate } from '../score/transaction';
import { annealWith } from './annealer';
import { CALIBRATION } from './calibration';
import { localSearch } from './local-search';

function annealOn<S>(schedule: S): SliceEnd {
  const evaluator = changetype<ScheduleEvaluator<S>>(schedule);
  return annealWith(evaluator, CALIBRATION.isDone ? SliceEnd.Done : localSearch(evaluator, CALIBRATION));
}

export function annealJobShop(): SliceEnd {
  return annealOn<JobShop>(JOB_SHOP);
}

export function annealFlowShop(): SliceEnd {
  return annealOn<FlowShop>(FLOW_SHOP);
}

export function annealProject(): SliceEnd {
  return annealOn<Project>(PROJECT);
}

function commitFirst<S>(schedule: S): void {
  schedule.write();
  evaluate(Infinity);
  commitChecked();
  countMoves(1);
  countSteps(1);
  MIRROR.isCurrent = false;
}

/** Also for queues that are complete, and have a cycle or an operation on a wrong machine. Returns whether it changed them. */
export function constructJobShop(): bool {
  if (JOB_SHOP.load()) return false;
  commitFirst(JOB_SHOP);
  return true;
}

/** `jobs` is the order in which to insert them. */
export function constructFlowShop(jobs: usize): void {
  FLOW_SHOP.load();
  FLOW_SHOP.complete(jobs);
  commitFirst(FLOW_SHOP);
}

export function constructProject(): void {
  PROJECT.complete();
  commitFirst(PROJECT);
}
