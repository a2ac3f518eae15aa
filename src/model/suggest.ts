const LONGEST_COMPARED = 100;

/** Edits needed to turn one word into the other, where swapping two neighbours is one edit. */
function distance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replaced = previous[column - 1]! + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? older[column - 2]! + 1 : Infinity;
      current.push(Math.min(replaced, swapped, previous[column]! + 1, current[column - 1]! + 1));
    }
    older = previous;
    previous = current;
  }
  return previous[to.length]!;
}

/** ` Did you mean "x"?` for the nearest candidate, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > LONGEST_COMPARED) return '';
  let best: string | undefined;
  let limit = Math.max(1, Math.floor(word.length / 3));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best === undefined ? '' : ` Did you mean ${JSON.stringify(best)}?`;
}

/** The nearest candidate, or else all of them. */
export function suggest(word: unknown, candidates: Iterable<string>): string {
  const names = [...candidates];
  return didYouMean(String(word), names) || (names.length > 0 ? ` Choose from: ${names.join(', ')}.` : '');
}
