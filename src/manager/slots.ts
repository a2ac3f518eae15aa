/** Lets so many jobs search at once. The others wait in line. */
export class Slots {
  private readonly holders = new Set<() => void>();
  private readonly lines = { urgent: new Set<() => void>(), plain: new Set<() => void>() };

  constructor(private readonly size: number) {}

  /** Calls `grant` when a slot is free, which may be at once. */
  request(grant: () => void, line: 'urgent' | 'plain'): void {
    this.lines[line].add(grant);
    this.fill();
  }

  /** Gives up a slot, or a place in line. */
  release(grant: () => void): void {
    for (const set of [this.holders, this.lines.urgent, this.lines.plain]) set.delete(grant);
    this.fill();
  }

  private fill(): void {
    for (const line of [this.lines.urgent, this.lines.plain]) {
      for (const grant of line) {
        if (this.holders.size >= this.size) return;
        line.delete(grant);
        this.holders.add(grant);
        grant();
      }
    }
  }
}
