// Runs of consecutive positions and the gaps between them, over either kind of ordered multiset.
// A change joins two spans into one or splits one into two. Either way three tuples go out, retractions first.

declare function addPosition(position: i64, copies: i32): i32;
declare function copiesAt(position: i64): i32;
declare function heldBelow(position: i64): i64;
declare function heldAbove(position: i64): i64;
declare function runStart(position: i64): i64;
declare function runEnd(position: i64): i64;
declare function sendsRuns(): bool;
declare function sendsGaps(): bool;
declare function sendsCounts(): bool;
// prettier-ignore
declare function sendRuns(
  from0: i64, to0: i64, count0: i32, copies0: i32,
  from1: i64, to1: i64, count1: i32, copies1: i32,
  from2: i64, to2: i64, count2: i32, copies2: i32,
): void;
// prettier-ignore
declare function sendGaps(
  from0: i64, to0: i64, copies0: i32,
  from1: i64, to1: i64, copies1: i32,
  from2: i64, to2: i64, copies2: i32,
): void;

function copiesBetween(from: i64, to: i64): i32 {
  let copies = 0;
  if (sendsCounts()) for (let position = from; position <= to; position++) copies += copiesAt(position);
  return copies;
}

export function addToRuns(position: i64, copies: i32): void {
  const before = addPosition(position, copies);
  const after = before + copies;
  const wasFree = before == 0;
  const isFree = after == 0;
  if (wasFree == isFree && !sendsCounts()) return;
  const splits = i32(isFree) - i32(wasFree);

  if (sendsRuns()) {
    const first = runStart(position);
    const last = runEnd(position);
    const lower = copiesBetween(first, position - 1);
    const upper = copiesBetween(position + 1, last);
    const hasLower = i32(first < position);
    // prettier-ignore
    sendRuns(
      first, select(position - 1, last, wasFree), select(lower, lower + before + upper, wasFree), -select(hasLower, 1, wasFree),
      position + 1, last, upper, splits * i32(last > position),
      first, select(position - 1, last, isFree), select(lower, lower + after + upper, isFree), select(hasLower, 1, isFree),
    );
  }

  if (sendsGaps() && splits != 0) {
    const below = heldBelow(position);
    const above = heldAbove(position);
    const hasWhole = i32(below != 0) & i32(above != 0);
    const hasLower = i32(below != 0) & i32(below < position - 1);
    // prettier-ignore
    sendGaps(
      below + 1, select(above, position, wasFree) - 1, -select(hasWhole, hasLower, wasFree),
      position + 1, above - 1, -splits * i32(above > position + 1),
      below + 1, select(above, position, isFree) - 1, select(hasWhole, hasLower, isFree),
    );
  }
}

/** The same where only sums of penalties follow, and read no counts. It has no branch, and sends only spans within range. */
export function flipRuns(position: i64, copies: i32): void {
  const before = addPosition(position, copies);
  const joins = i32(before == 0) - i32(before + copies == 0);
  if (sendsRuns()) {
    const first = runStart(position);
    const last = runEnd(position);
    const hasLower = i32(first < position);
    const hasUpper = i32(last > position);
    // prettier-ignore
    sendRuns(
      first, position - hasLower, 0, -joins * hasLower,
      position + hasUpper, last, 0, -joins * hasUpper,
      first, last, 0, joins,
    );
  }
  if (sendsGaps()) {
    const below = heldBelow(position);
    const above = heldAbove(position);
    const first = below + 1;
    const last = select(above - 1, position, above != 0);
    const hasLower = i32(below != 0) & i32(first < position);
    const hasUpper = i32(last > position);
    // prettier-ignore
    sendGaps(
      first, position - hasLower, joins * hasLower,
      position + hasUpper, last, joins * hasUpper,
      first, last, -joins * (i32(below != 0) & i32(above != 0)),
    );
  }
}
