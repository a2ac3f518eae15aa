// Where one task fits among those that are placed. Going backward, time is mirrored: a task's `start` is the negative
// of the true one, so the latest place is again the lowest number.
import { addWork } from '../../runtime/counters';
import { NONE } from '../../solution/entities';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { Disjunction, Mode, TASKS, Use } from './tasks';


@inline
function offsetOf(use: Use, isBackward: bool): i32 {
  return isBackward ? -use.offset - use.length : use.offset;
}

function clearOfDisjunctions(mode: Mode, start: i32, isBackward: bool): i32 {
  const end = mode.next.disjunctions;
  for (let at = mode.disjunctions; at != end; at += offsetof<Disjunction>()) {
    const each = changetype<Disjunction>(at);
    let origin = 0;
    if (each.other != NONE) {
      const other = TASKS.at(each.other);
      if (!other.isPlaced || other.mode != each.mode) continue;
      origin = other.start;
    } else if (isBackward) continue;
    if (start > origin - select(each.after, each.before, isBackward))
      start = max(start, origin + select(each.before, each.after, isBackward));
  }
  addWork(<i32>((end - mode.disjunctions) / offsetof<Disjunction>()) / tuned.STEPS_PER_WORK);
  return start;
}

/** The first start from this one on that the resources and the disjunctions allow, or NEVER. */
export function earliestStart(mode: Mode, start: i32, isBackward: bool): i32 {
  const end = mode.next.uses;
  const hasDisjunctions = mode.disjunctions != mode.next.disjunctions;
  const hasOneLimit = !hasDisjunctions && end - mode.uses <= offsetof<Use>();
  while (true) {
    const before = start;
    for (let at = mode.uses; at != end; at += offsetof<Use>()) {
      const use = changetype<Use>(at);
      const offset = offsetOf(use, isBackward);
      const fitting = TASKS.profileAt(use.profile).earliest(start + offset, use.length, use.demand);
      if (fitting == NEVER) return NEVER;
      start = fitting - offset;
    }
    if (hasDisjunctions) start = clearOfDisjunctions(mode, start, isBackward);
    if (start == before || hasOneLimit) return start;
  }
}

export function bookUses(first: usize, end: usize, start: i32, isBackward: bool): void {
  for (let at = first; at != end; at += offsetof<Use>()) {
    const use = changetype<Use>(at);
    const from = start + offsetOf(use, isBackward);
    TASKS.profileAt(use.profile).book(from, from + use.length, use.demand);
  }
}

export function clearProfiles(): void {
  for (let index = 0; index < TASKS.profileCount; index++) TASKS.profileAt(index).clear();
}
