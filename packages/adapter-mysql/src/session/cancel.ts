import { setTimeout as sleep } from 'node:timers/promises';
import type { Source } from '../pool/source.js';
import type { Link } from './link.js';
import { greet, type Greeting } from './setup.js';

/** A KILL that comes before its statement does nothing, so it is sent again after so many milliseconds. */
const AGAIN = 50;

/** After so many milliseconds the attempt is given up. */
const PATIENCE = 2000;

/**
 * Stops the statement that a link is running, or else destroys the link. It resolves only when no KILL is under way
 * any more, since a late one would hit the next statement.
 */
export async function cancel(
  link: Link,
  own: Greeting,
  running: Promise<unknown>,
  source: Source,
): Promise<void> {
  let sent = false;
  const done = await aside(own, source, async (side) => {
    while (link.busy) {
      sent = true;
      const { error } = await side.send(`kill query ${own.id}`);
      if (error) throw error;
      await Promise.race([running, sleep(AGAIN)]);
    }
  });
  if (!done && (sent || link.busy)) link.destroy(new Error('its statement could not be cancelled'));
}

export async function killSession(own: Greeting, source: Source): Promise<void> {
  await aside(own, source, (side) => side.send(`kill ${own.id}`));
}

/** Runs work on a further connection to the same server, and says whether it succeeded in time. */
async function aside(
  own: Greeting,
  source: Source,
  work: (side: Link) => Promise<unknown>,
): Promise<boolean> {
  const opening = source.openAside();
  const attempt = async (): Promise<boolean> => {
    const side = await opening;
    // Behind a load balancer the same number may be another's connection, on another server.
    if ((await greet(side)).server !== own.server) return false;
    await work(side);
    return true;
  };
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, PATIENCE, false)));
  const done = await Promise.race([attempt().catch(() => false), expired]);
  clearTimeout(timer);
  opening.then((side) => side.end(PATIENCE)).catch(() => {});
  return done;
}
