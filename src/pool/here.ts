import type { Running, Task, Threads } from './protocol.js';

/** Runs a task in this thread, behind the same interface as one in a worker. Nothing is cloned. */
export function runHere<Input, Output, In, Out>(
  task: Task<Input, Output, In, Out>,
  input: Input,
  threads: Threads,
  onMessage: (message: Out) => void = () => {},
): Running<Output, In> {
  let listener: ((message: In) => void) | undefined;
  const result = task(input, { send: onMessage, listen: (given) => void (listener = given), threads });
  return { send: (message) => listener?.(message), result };
}
