/** Small whole numbers that wait for their turn, each at most once. */
export class Queue {
  size = 0;
  private items = new Int32Array(16);
  private waiting = new Uint8Array(16);

  add(item: number): void {
    if (item >= this.waiting.length) this.grow(2 * item);
    if (this.waiting[item]) return;
    this.waiting[item] = 1;
    this.items[this.size++] = item;
  }

  has(item: number): boolean {
    return item < this.waiting.length && this.waiting[item] === 1;
  }

  at(position: number): number {
    return this.items[position]!;
  }

  take(): number {
    const item = this.items[--this.size]!;
    this.waiting[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.take();
  }

  private grow(capacity: number): void {
    const { items, waiting } = this;
    (this.items = new Int32Array(capacity)).set(items);
    (this.waiting = new Uint8Array(capacity)).set(waiting);
  }
}
