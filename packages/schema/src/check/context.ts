import type { Database } from '@relset/dataset';
import type { Dialect } from '@relset/sql-ast/plugin';
import type { CheckPart } from '../part/drift-part.js';
import type { DumpContext } from '../part/dump-part.js';

/**
 * A plugin that stores the comments of definitions gives the database a method of this key, which turns a comment
 * into the text that is stored. `check` and `diff` then compare comments.
 */
export const STORED_COMMENT: unique symbol = Symbol.for('relset.schema.storedComment');

/** What a comparison works with. */
export interface CheckContext {
  readonly db: Database;
  readonly dialect: Dialect;
  readonly part: CheckPart;
  /** The schemas that were read. */
  readonly dump: DumpContext;
  /** Undefined where comments are not compared. */
  readonly storedComment: ((comment: string) => string) | undefined;
}
