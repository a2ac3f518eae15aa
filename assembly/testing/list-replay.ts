// Prices a given sequence of list moves on the network, and keeps those that are no worse.
//
//   move   | element | owner | the element of that owner that it is put after |
import { NETWORK } from '../evaluators/network';
import { isAcyclic } from '../moves/write';
import { intAt } from '../runtime/memory';
import { followTotal, useExactExits } from '../score/exits';
import { compareToCommitted } from '../score/levels';
import { commit, evaluate } from '../score/transaction';
import { moveRange } from '../solution/links';
import { listAt, ownerOf, previousOf } from '../solution/lists';

/** A move that changes nothing, or whose place has gone to another owner, is skipped. */
export function replayList(moves: usize, count: i32): void {
  useExactExits();
  const list = listAt(0);
  for (let at = 0; at < 3 * count; at += 3) {
    const element = intAt(moves, at);
    const owner = intAt(moves, at + 1);
    const previous = intAt(moves, at + 2);
    if (ownerOf(list, previous) != owner || previousOf(list, element) == previous) continue;
    moveRange(list, element, element, owner, previous);
    if (!isAcyclic()) continue;
    if (evaluate(0) && compareToCommitted() <= 0) {
      commit();
      followTotal();
    } else NETWORK.rollback();
  }
}
