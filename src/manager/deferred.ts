export interface Deferred<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
}

export function deferred<T = void>(): Deferred<T> {
  let ends!: Omit<Deferred<T>, 'promise'>;
  const promise = new Promise<T>((resolve, reject) => (ends = { resolve, reject }));
  return { promise, ...ends };
}

/** Wakes loops that wait for some state to change. */
export class Bell {
  private next = deferred();

  readonly ring = (): void => {
    this.next.resolve();
    this.next = deferred();
  };

  async until(condition: () => unknown): Promise<void> {
    while (!condition()) await this.next.promise;
  }
}
