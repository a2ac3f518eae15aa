const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** Turns Ctrl-C into an abort, until `release` is called. */
export function catchInterrupts(): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  // npm passes a signal on to a process that the terminal has already sent it to, so a second one must do no harm.
  const abort = () => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, abort);
  return { signal: controller.signal, release: () => STOP_SIGNALS.forEach((name) => process.off(name, abort)) };
}
