import type { AnyDataset, Database, DatabasePlugin } from '@relset/dataset';
import type { Relation } from '@relset/schema';
import { isSchemaEvent, runOperation, STORED_COMMENT } from '@relset/schema/plugin';
import type { AnyExpression } from '@relset/sql-ast';
import type { MethodTable } from '@relset/sql-ast/plugin';
import type { ObjectName } from './object-sql.js';
import type { ObjectType } from './object-types.js';
import { commentFor, commentForColumn } from './read.js';
import { tidy } from './tidy.js';
import { commentCreated, commentOperation } from './write.js';

/** The methods that `pgComment()` adds to a database. */
export interface CommentMethods {
  /**
   * Sets an object's comment, or with null removes it. The type may be in any case, with spaces or underscores.
   *
   * @example db.commentOn('column', ['albums', 'title'], 'As printed') // comment on column "albums"."title" is ...
   */
  commentOn(type: ObjectType | (string & {}), name: ObjectName, text: string | null): Promise<void>;
  /** The comment of a table or view, or of a column. Null if it has none. */
  commentFor(object: Relation | readonly [Relation, string] | AnyExpression): Promise<string | null>;
}

/** The methods that `pgComment()` adds to datasets. */
export interface DatasetCommentMethods {
  /** The comment of one of the dataset's columns. Null if it has none. */
  commentFor(column: string | AnyExpression): Promise<string | null>;
}

const database: MethodTable<CommentMethods, Database> = {
  async commentOn(type, name, text) {
    await runOperation(this, commentOperation(type, name, text));
  },
  commentFor(object) {
    return commentFor(this, object);
  },
};

const dataset: MethodTable<DatasetCommentMethods, AnyDataset> = {
  commentFor(column) {
    return commentForColumn(this, column);
  },
};

/** Writes the comments of definitions with their DDL, and sets and reads any other. PostgreSQL only. */
export function pgComment(): DatabasePlugin<CommentMethods, DatasetCommentMethods> {
  return {
    name: 'pgComment',
    dialects: ['postgres'],
    setup: () => ({
      database: { ...database, [STORED_COMMENT]: tidy },
      dataset,
      async afterDdl(event, next) {
        if (isSchemaEvent(event)) await commentCreated(event.db, event.created);
        await next();
      },
    }),
  };
}
