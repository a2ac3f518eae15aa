// Long work as a generator that yields wherever it can be paused. A synchronous call finishes it at once, and a solve
// lets the event loop turn in between.

export type Steps<Result = void> = Generator<void, Result, void>;

/** A loop over rows yields after every so many. */
export const endsStep = (row: number): boolean => row % 8192 === 8191;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
