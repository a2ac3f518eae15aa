import { SortedBag } from './bag.js';

/** A union of intervals that overlap or touch, or with a count of 0 the gap between two. `end` is not included. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly count: number;
  readonly peak: number;
}

/** The intervals of one key, and the spans and gaps that they form. */
export class Timeline {
  /** Spans and gaps in turn, as of the last `update`. */
  readonly spans: Span[] = [];
  private readonly starts = new SortedBag();
  private readonly ends = new SortedBag();
  private changedFrom = Infinity;
  private changedTo = -Infinity;

  add(start: number, end: number, copies: number): void {
    this.starts.add(start, copies);
    this.ends.add(end, copies);
    this.changedFrom = Math.min(this.changedFrom, start);
    this.changedTo = Math.max(this.changedTo, end);
  }

  /** Sweeps only the spans that the changes touch, and reports those that went (-1), then those that came (1). */
  update(report: (span: Span, copies: number) => void): void {
    const { spans } = this;
    const first = this.firstSpanWhere((span) => span.end >= this.changedFrom);
    const after = this.firstSpanWhere((span) => span.start > this.changedTo);
    const from = first < after ? Math.min(this.changedFrom, spans[first]!.start) : this.changedFrom;
    const to = first < after ? Math.max(this.changedTo, spans[after - 2]!.end) : this.changedTo;
    this.changedFrom = Infinity;
    this.changedTo = -Infinity;

    const fresh: Span[] = [];
    let reached = first > 0 ? spans[first - 2]!.end : undefined;
    const bridgeTo = (start: number) => {
      if (reached !== undefined) fresh.push({ start: reached, end: start, count: 0, peak: 0 });
    };
    this.sweep(from, to, (span) => {
      bridgeTo(span.start);
      fresh.push(span);
      reached = span.end;
    });
    if (after < spans.length) bridgeTo(spans[after]!.start);

    const replaced = Math.max(0, first - 1);
    const rest = spans.splice(after);
    const stale = spans.splice(replaced);
    for (const span of fresh) spans.push(span);
    for (const span of rest) spans.push(span);
    reportMissing(stale, fresh, -1, report);
    reportMissing(fresh, stale, 1, report);
  }

  /** Gives an even position, as spans have: past the last span if the test holds for none. */
  private firstSpanWhere(test: (span: Span) => boolean): number {
    let low = 0;
    let high = (this.spans.length + 1) >>> 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (test(this.spans[2 * middle]!)) high = middle;
      else low = middle + 1;
    }
    return 2 * low;
  }

  private sweep(from: number, to: number, found: (span: Span) => void): void {
    const { starts, ends } = this;
    let opening = starts.firstFrom(from);
    let closing = ends.firstFrom(from);
    const nextStart = () => (opening < starts.values.length ? starts.values[opening]! : Infinity);
    while (nextStart() < to) {
      const start = nextStart();
      let end = start;
      let open = 0;
      let count = 0;
      let peak = 0;
      while (open > 0 || nextStart() === end) {
        if (nextStart() < ends.values[closing]!) {
          const copies = starts.counts[opening++]!;
          count += copies;
          peak = Math.max(peak, (open += copies));
        } else {
          end = ends.values[closing]!;
          open -= ends.counts[closing++]!;
        }
      }
      found({ start, end, count, peak });
    }
  }
}

/** Reports each of `spans` that `others` lacks. Both are in order. */
function reportMissing(spans: Span[], others: Span[], copies: number, report: (span: Span, copies: number) => void) {
  let at = 0;
  for (const span of spans) {
    while (at < others.length && others[at]!.start < span.start) at++;
    const other = others[at];
    const kept =
      other?.start === span.start && other.end === span.end && other.count === span.count && other.peak === span.peak;
    if (!kept) report(span, copies);
  }
}
