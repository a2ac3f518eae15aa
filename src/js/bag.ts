/** Numbers in rising order, each with how many times it is present. */
export class SortedBag {
  readonly values: number[] = [];
  readonly counts: number[] = [];

  add(value: number, copies: number): void {
    const { values, counts } = this;
    const at = this.firstFrom(value);
    if (at === values.length || values[at] !== value) {
      values.splice(at, 0, value);
      counts.splice(at, 0, copies);
    } else if ((counts[at]! += copies) === 0) {
      values.splice(at, 1);
      counts.splice(at, 1);
    }
  }

  /** The position of the first value that is not below `value`. */
  firstFrom(value: number): number {
    const { values } = this;
    let low = 0;
    let high = values.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[middle]! < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
