// Recurrences along a list, such as arrival times: each row reads only itself and its upstream neighbour.
import { cellOf, NONE } from '../../solution/entities';

/** Works out all the step's formulas on a row, and returns whether a cell changed. */
declare function updateLink(row: i32): bool;

/** One for each row. */
@unmanaged
class Link {
  isStale: i32;
  /** An entry of the list of stale rows. */
  stale: i32;
  /** Its place in its list when it was last worked out, which may have been for a move since undone. */
  rank: i32;
}

/** Up to so many stale rows are taken in the order of their ranks. */
const MOST_RANKED = 8;

export const LINK_BYTES: usize = offsetof<Link>();

let staleCount: i32 = 0;

function linkAt(chain: usize, index: i32): Link {
  return changetype<Link>(chain + <usize>index * LINK_BYTES);
}

export function markLink(chain: usize, row: i32): void {
  if (linkAt(chain, row).isStale) return;
  linkAt(chain, row).isStale = 1;
  linkAt(chain, staleCount++).stale = row;
}

/** A guess at the row's place, from a neighbour that no change has moved. A row below a stale one comes last. */
function rankOf(chain: usize, elements: i32, row: i32, upstream: i32): i32 {
  const above = cellOf(elements + row, upstream);
  if (above == NONE) return 0;
  return linkAt(chain, above).isStale ? i32.MAX_VALUE : linkAt(chain, above).rank + 1;
}

function sortStale(chain: usize, elements: i32, count: i32, upstream: i32): void {
  for (let index = 0; index < count; index++) {
    const row = linkAt(chain, index).stale;
    const rank = (linkAt(chain, row).rank = rankOf(chain, elements, row, upstream));
    let at = index;
    for (; at > 0 && linkAt(chain, linkAt(chain, at - 1).stale).rank > rank; at--)
      linkAt(chain, at).stale = linkAt(chain, at - 1).stale;
    linkAt(chain, at).stale = row;
  }
}

/**
 * Walks downstream from each run of stale rows until nothing changes. Runs taken in the wrong order walk the same
 * rows again, so once that has cost as much as all the lists would, each remaining list is walked once, whole.
 */
export function updateChain(chain: usize, elements: i32, rows: i32, upstream: i32, downstream: i32): void {
  const count = staleCount;
  staleCount = 0;
  if (count <= MOST_RANKED) sortStale(chain, elements, count, upstream);
  let updates = 0;
  for (let index = 0; index < count; index++) {
    let row = linkAt(chain, index).stale;
    if (!linkAt(chain, row).isStale) continue;
    const whole = updates > rows;
    for (let above = cellOf(elements + row, upstream); above != NONE; above = cellOf(elements + row, upstream)) {
      if (!whole && !linkAt(chain, above).isStale) break;
      row = above;
    }
    for (let rank = rankOf(chain, elements, row, upstream); ; rank++) {
      linkAt(chain, row).isStale = 0;
      linkAt(chain, row).rank = rank;
      const changed = updateLink(row);
      updates++;
      row = cellOf(elements + row, downstream);
      if (row == NONE || !(changed || whole || linkAt(chain, row).isStale)) break;
    }
  }
}
