// Moves of start times that change the order of the tasks, which a schedule then decodes (scheduling/project).
import { pickModeChange, pickReordering } from '../../scheduling/project/project';
import { describeRescheduling } from '../descriptor';
import { Selector } from '../selector';

export function reorderingMove(_: Selector): bool {
  return describeRescheduling(pickReordering(false));
}

export function justifiedReorderingMove(_: Selector): bool {
  return describeRescheduling(pickReordering(true));
}

export function modeChangeMove(_: Selector): bool {
  return describeRescheduling(pickModeChange());
}
