import { getSystemErrorMap } from 'node:util';

/** The cause of a failure in words. For a system error that leaves out the call and the path. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno = 0 } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? error.message;
}
