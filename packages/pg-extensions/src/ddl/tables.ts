import { placeOf } from '@relset/dataset/plugin';
import type { CreateTableOptions, Relation } from '@relset/schema';
import { createTableOperation, relationOf } from '@relset/schema/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkChoice, checkOptions } from '@relset/sql-ast/plugin';
import type { Methods } from '../ask.js';
import { quoteObject, words } from '../sql-text.js';
import { ddl, statement, surrounded } from './statement.js';

/** The options of `createTemporaryTable`. */
export interface TemporaryTableOptions extends Pick<CreateTableOptions, 'ifNotExists' | 'as' | 'comment'> {
  /** What each commit does to it. By default it lasts, with its rows, as long as its connection. */
  readonly onCommit?: 'drop' | 'delete rows' | 'preserve rows' | undefined;
}

/** The options of `refreshView`. */
export interface RefreshOptions {
  /** Lets others read meanwhile. The view needs a unique index. */
  readonly concurrently?: boolean | undefined;
  /** With false the view is emptied, and cannot be read until its next refresh. */
  readonly withData?: boolean | undefined;
}

/** Temporary tables and materialized views. */
export interface TableMethods {
  /** It must be called inside `transaction` or `withConnection`, since only that connection sees the table. */
  createTemporaryTable(table: Relation, options?: TemporaryTableOptions): Promise<void>;
  /** Computes a materialized view anew. */
  refreshView(view: Relation, options?: RefreshOptions): Promise<void>;
}

export const tableMethods: Methods<TableMethods> = {
  createTemporaryTable: ddl((table, options = {}) => {
    checkOptions('createTemporaryTable()', options, ['onCommit', 'ifNotExists', 'as', 'comment']);
    const { onCommit = 'preserve rows', ...rest } = options;
    const suffix = `on commit ${checkChoice('onCommit', onCommit, ['drop', 'delete rows', 'preserve rows'])}`;
    return surrounded(createTableOperation(table, { ...rest, temporary: true }, { suffix }), (db, work) => {
      if (!db.inTransaction && (onCommit === 'drop' || (onCommit === 'delete rows' && rest.as))) {
        throw new UsageError(
          `With onCommit: '${onCommit}', the rows would be gone at once. Use db.transaction().`,
        );
      }
      if (placeOf(db).held) return db.transaction(work);
      throw new UsageError(
        'Only its own connection sees a temporary table. Use db.transaction() or db.withConnection().',
      );
    });
  }),
  refreshView: ddl((view, options = {}) => {
    checkOptions('refreshView()', options, ['concurrently', 'withData']);
    const text = words(
      'refresh materialized view',
      options.concurrently && 'concurrently',
      quoteObject(relationOf('refreshView', view)),
      options.withData === false && 'with no data',
    );
    return statement('refreshView', text, []);
  }),
};
