import type { CheckContext } from '../check/context.js';
import type { TableInfo } from '../introspection/types.js';
import type { DiffPart } from '../part/drift-part.js';

/** What planning works with. */
export interface DiffContext extends Omit<CheckContext, 'part'> {
  readonly part: DiffPart;
  /** False for a file that does not exist yet, which must not be asked anything. */
  readonly exists: boolean;
  readonly online: boolean;
  /** The tables and views that were read, and that the definitions do not answer for. */
  readonly unmanaged: readonly TableInfo[];
  /** What the user should know of the migration, one sentence each. */
  readonly warnings: Set<string>;
}
