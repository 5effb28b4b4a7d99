import type { Link } from '../session/link.js';
import type { Greeting } from '../session/setup.js';

/** Where a pool gets its connections: from the server, or from a pool of the user's. */
export interface Source {
  /** For messages. */
  readonly address: string;
  readonly identity: string;
  /** The one that connections start in. */
  readonly database: string | undefined;
  readonly max: number;
  /** For how many milliseconds an unused connection is kept. With 0, it is until the event loop's next turn. */
  readonly idleTimeout: number;
  /** After how many milliseconds a connection is given up even though it is wanted. */
  readonly tenure: number;
  /** A connection that is set up. */
  open(): Promise<{ readonly link: Link; readonly greeting: Greeting }>;
  /** A bare connection that does not count against `max`. */
  openAside(): Promise<Link>;
  /** Never rejects. */
  dispose(link: Link, reusable: boolean): Promise<void>;
}
