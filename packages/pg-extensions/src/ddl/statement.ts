import type { Database } from '@relset/dataset';
import { defineOperation, type Operation, runOperation } from '@relset/schema/plugin';
import type { DropOptions } from '@relset/schema';
import { checkOptions } from '@relset/sql-ast/plugin';
import { words } from '../sql-text.js';

/** The operations that undo one, or why there are none. */
export type Reversal = readonly Operation[] | string;

export const MAY_HAVE_EXISTED = 'with ifNotExists or orReplace, it may have been there before';

/** The operation of one statement. Its data is the SQL. */
export function statement(action: string, text: string, reversal?: Reversal): Operation {
  return defineOperation<string>({
    action,
    perform: (sql, ddl) => ddl.run(sql),
    ...(reversal !== undefined && { reverse: () => reversal }),
  })(text);
}

/** `kind` is the object's kind in SQL, and `target` its quoted name. */
export function drop(action: string, kind: string, target: string, options: DropOptions = {}): Operation {
  checkOptions(`${action}()`, options, ['ifExists', 'cascade']);
  return statement(
    action,
    words('drop', kind, options.ifExists && 'if exists', target, options.cascade && 'cascade'),
  );
}

/** An operation with something else round it than the usual transaction. */
export function surrounded(
  operation: Operation,
  surround: (db: Database, work: () => Promise<void>) => Promise<void>,
): Operation {
  return { ...operation, kind: { ...operation.kind, surround: (_data, db, work) => surround(db, work) } };
}

/** A method that builds an operation and runs it, so that migrations can record, reverse and preview it. */
export function ddl<Args extends unknown[]>(
  build: (...args: Args) => Operation,
): (...args: Args) => Promise<void> {
  return async function (this: Database, ...args) {
    await runOperation(this, build(...args));
  };
}
