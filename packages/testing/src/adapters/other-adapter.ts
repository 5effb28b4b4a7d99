import type { Backend } from '../targets/backend.js';

/** Tests that an adapter cannot pass, for one reason. */
export interface OptOut {
  readonly reason: string;
  /** By each file's path from the root: the titles of tests, or of whole `describe` blocks. */
  readonly tests: Readonly<Record<string, readonly string[]>>;
}

/** An adapter on which `pnpm test:adapters` runs the shared tests, in place of the usual two. */
export interface OtherAdapter {
  readonly backend: Backend;
  readonly optOuts: readonly OptOut[];
  /** Changes the source of a script that a test runs in a child process. */
  rewriteScript?(source: string): string;
}
