import type { Instance } from '../instance.js';

/** Where an adapter gets its instance. */
export interface Storage {
  readonly identity: string;
  /** Whether the user made the instance, and so may call it directly. */
  readonly hasOwner: boolean;
  /** The folder in which `open` would make a new database, if it would. */
  missingPath?(): string | undefined;
  /** Gives an instance that has started. */
  open(): Promise<Instance>;
  /** Called once for the instance that `open` gave. */
  close(instance: Instance): Promise<void>;
}
