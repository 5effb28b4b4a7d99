import type { Database } from '@relset/dataset';
import { type CreatedObject, defineOperation, type Operation, runOperation } from '@relset/schema/plugin';
import { UsageError } from '@relset/sql-ast';
import { encode, kindOf, postgresDialect, valueTypes } from '@relset/sql-ast/plugin';
import { objectSql } from './object-sql.js';
import { objectTypeOf } from './object-types.js';
import { schemaOf } from './read.js';
import { tidy } from './tidy.js';

const comments = defineOperation<readonly string[]>({
  action: 'commentOn',
  async perform(statements, ddl) {
    for (const statement of statements) await ddl.run(statement);
  },
  reverse: () => 'it does not say what the comment was before',
});

/** COMMENT takes no parameters, so the text becomes a literal. */
function commentSql(type: unknown, name: unknown, text: unknown): string {
  if (text !== null && typeof text !== 'string') {
    throw new UsageError(`A comment is text, or null to remove it, but got ${kindOf(text)}.`);
  }
  const value = text && encode(postgresDialect, tidy(text), valueTypes.text, 'store', 'comment');
  return `comment on ${objectSql(objectTypeOf(type), name)} is ${postgresDialect.literal(value)}`;
}

export function commentOperation(type: unknown, name: unknown, text: unknown): Operation {
  return comments([commentSql(type, name, text)]);
}

/** Writes the comments of what DDL has just made. */
export async function commentCreated(db: Database, created: readonly CreatedObject[]): Promise<void> {
  const statements: string[] = [];
  for (const object of created) {
    if (object.comment !== undefined)
      statements.push(commentSql(object.type, await nameOf(db, object), object.comment));
  }
  if (statements.length > 0) await runOperation(db, comments(statements));
}

async function nameOf(db: Database, { type, table, name }: CreatedObject): Promise<unknown> {
  const within = (schema: string | undefined, name: string | undefined): unknown =>
    schema === undefined ? name : { schema, name };
  // An index lies in its table's schema, and one earlier in the search path may have the same name.
  if (type === 'index') return within(table.schema ?? (await schemaOf(db, table)), name);
  const relation = within(table.schema, table.name);
  return type === 'column' || type === 'constraint' ? [relation, name] : relation;
}
