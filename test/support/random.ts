/** Seeded choices, from a 32-bit counter put through MurmurHash3's finaliser. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x2c1b3c6d);
  }

  next(): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.next() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.int(0, options.length - 1)]!;
  }

  subset<T>(options: readonly T[], probability = 0.5): T[] {
    return options.filter(() => this.chance(probability));
  }

  times<T>(min: number, max: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.int(min, max) }, (_, index) => make(index));
  }

  weighted<T>(options: readonly (readonly [number, T])[]): T {
    let rest = this.next() * options.reduce((sum, [weight]) => sum + weight, 0);
    return options.find(([weight]) => (rest -= weight) < 0)![1];
  }

  /** Draws makers by weight until one has something to give. */
  attempt<T>(makers: readonly (readonly [number, () => T | undefined])[]): T {
    for (;;) {
      const made = this.weighted(makers)();
      if (made !== undefined) return made;
    }
  }
}
