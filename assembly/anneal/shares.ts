// Shares the work among the kinds of move by what each has lately brought for its effort.
import { selectorAt, selectorCount, setWeight } from '../moves/selectors';

/** No kind falls below this part of the best one's share, or it could not show that it has become useful. */
const LEAST_SHARE = 0.03;

export function reviewShares(): void {
  let best = 0.0;
  for (let index = 0; index < selectorCount; index++) {
    const selector = selectorAt(index);
    best = max(best, selector.gain / (selector.effort + 1));
  }
  for (let index = 0; index < selectorCount; index++) {
    const selector = selectorAt(index);
    const merit = best == 0 || selector.effort == 0 ? 1 : selector.gain / (selector.effort + 1) / best;
    setWeight(selector, max(merit, LEAST_SHARE));
    selector.gain *= 0.9;
    selector.effort *= 0.9;
  }
}
