// A schedule mirrors the working solution in flat arrays, where a move is tried without the network. It is any class with
// these members:
//
//   makespan: f64                    of the mirrored solution, with the move in hand if that has been tried
//   guide: f64                       what the move adds to the cost besides, in units of the makespan
//   isSound: bool                    whether the solution keeps every constraint that the schedule knows of
//   load(): bool                     reads the records; false if it had to depart from them
//   tryMove(allowance: f64): bool    makes the move in hand, unless it is likely to add more than that to the makespan
//   keep(): void, undo(): void       after a move that was made
//   write(): void                    writes the mirrored solution into the records, on the trail
import { loadCount } from '../score/best-score';

/** Later than any time. Two of them add up without overflow. */
export const NEVER: i32 = 1 << 29;


@unmanaged
class Mirror {
  /** False once the working solution has changed without the schedule. */
  isCurrent: bool;
  loadCount: i32;
  /** Whether the records hold the mirrored solution, or one that it came from by priced steps. */
  isFaithful: bool;
  /** The makespan of the solution in the records, and that before the move in hand. */
  written: f64;
  kept: f64;
}

export const MIRROR = changetype<Mirror>(memory.data(offsetof<Mirror>(), 8));

/** A move calls this before it reads the schedule. */
export function refresh<S>(schedule: S): void {
  if (MIRROR.isCurrent && MIRROR.loadCount == loadCount) return;
  MIRROR.isFaithful = schedule.load();
  MIRROR.isCurrent = true;
  MIRROR.loadCount = loadCount;
  MIRROR.written = MIRROR.kept = schedule.makespan;
}
