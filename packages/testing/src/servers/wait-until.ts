import { setTimeout as sleep } from 'node:timers/promises';

// Taken now, so that a test with fake timers can still start a server.
const now = Date.now;

/** Polls until the condition holds, or throws with the given message. */
export async function waitUntil(
  condition: () => boolean | Promise<boolean>,
  failure: () => string,
  timeout = 30_000,
): Promise<void> {
  const deadline = now() + timeout;
  while (!(await condition())) {
    if (now() > deadline) throw new Error(failure());
    await sleep(20);
  }
}
