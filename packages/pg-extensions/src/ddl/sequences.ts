import type { AnyDatabase } from '@relset/dataset';
import type { QualifiedName, Relation } from '@relset/schema';
import { type DdlContext, defineOperation, relationOf } from '@relset/schema/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { checkOptions, type TableNode } from '@relset/sql-ast/plugin';
import { ask, type Methods } from '../ask.js';
import { columnNameOf, quote, quoteObject, textLiteral } from '../sql-text.js';
import { type CountedColumn, countedColumn } from './counted-column.js';
import { ddl } from './statement.js';

/** The sequences behind keys. */
export interface SequenceMethods {
  /** The sequence that fills the table's primary key, or null if none does. */
  primaryKeySequence(table: Relation): Promise<QualifiedName | null>;
  /** Makes the next key follow the stored ones, as after a load with explicit keys. Without a sequence it does nothing. */
  resetPrimaryKeySequence(table: Relation): Promise<void>;
  /** Makes a serial column, by default the primary key, an identity column that counts on from where it was. */
  convertSerialToIdentity(
    table: Relation,
    options?: { readonly column?: string | undefined; readonly always?: boolean | undefined },
  ): Promise<void>;
}

interface Conversion {
  readonly table: TableNode;
  readonly column: string | undefined;
  readonly always: boolean;
}

const reset = defineOperation<TableNode>({
  action: 'resetPrimaryKeySequence',
  async perform(table, context) {
    const found = await countedColumn(context.db, table);
    if (found) await context.run(resetSql(table, found));
  },
  reverse: () => [],
});

const convert = defineOperation<Conversion>({ action: 'convertSerialToIdentity', perform: convertSerial });

export const sequenceMethods: Methods<SequenceMethods> = {
  async primaryKeySequence(table) {
    const found = await countedColumn(this, relationOf('primaryKeySequence', table));
    return found ? { schema: found.schema, name: found.name } : null;
  },
  resetPrimaryKeySequence: ddl((table) => reset(relationOf('resetPrimaryKeySequence', table))),
  convertSerialToIdentity: ddl((relation, options = {}) => {
    checkOptions('convertSerialToIdentity()', options, ['column', 'always']);
    const table = relationOf('convertSerialToIdentity', relation);
    const column = options.column === undefined ? undefined : columnNameOf(table, options.column);
    return convert({ table, column, always: options.always === true });
  }),
};

function resetSql(table: TableNode, found: CountedColumn): string {
  const { start, increment, min, max } = found;
  const [last, reached] = increment.startsWith('-') ? ['min', `<= ${max}`] : ['max', `>= ${min}`];
  const column = quote(found.column);
  // The lock keeps out an insert that has taken its key and is not visible yet.
  return (
    `lock table ${quoteObject(table)} in share mode; ` +
    `select pg_catalog.setval(${sequenceSql(found)}, coalesce(${last}(${column})::bigint, ${start}), ${last}(${column}) is not null) ` +
    `from ${quoteObject(table)} where ${column} ${reached}`
  );
}

function sequenceSql(sequence: QualifiedName): string {
  return textLiteral('The sequence', quoteObject(sequence));
}

/** The catalogue is never changed by hand: the sequence is dropped, and one like it is made under its name. */
async function convertSerial({ table, column, always }: Conversion, { db, run }: DdlContext): Promise<void> {
  if (!(await serialColumn(db, table, column))) return;
  await run(`lock table ${quoteObject(table)} in access exclusive mode`);
  // Another process may have converted it while this one waited for the lock.
  const found = await serialColumn(db, table, column);
  if (!found) return;
  const sequence = quoteObject(found);
  const alter = `alter table ${quoteObject(table)} alter column ${quote(found.column)}`;
  // This locks the sequence, so that nobody takes a value after its state is read.
  await run(`alter sequence ${sequence} owned by none`);
  const [state] = await ask<{ last: string; called: boolean }>(
    db,
    sql`select last_value::text as last, is_called as called from ${sql.id(found.schema, found.name)}`,
  );
  await run(`${alter} drop default`);
  await run(`drop sequence ${sequence}`);
  const limits = `minvalue ${found.min}${found.unlimited ? '' : ` maxvalue ${found.max}`}`;
  await run(
    `${alter} add generated ${always ? 'always' : 'by default'} as identity (sequence name ${sequence} ` +
      `start ${found.start} increment ${found.increment} ${limits} cache ${found.cache} ${found.cycle ? '' : 'no '}cycle)`,
  );
  await run(`select pg_catalog.setval(${sequenceSql(found)}, ${state!.last}, ${state!.called})`);
}

/** Undefined for a column that is an identity already. */
async function serialColumn(
  db: AnyDatabase,
  table: TableNode,
  column?: string,
): Promise<CountedColumn | undefined> {
  const found = await countedColumn(db, table, column);
  if (found) return found.identity ? undefined : found;
  const subject = column === undefined ? 'The primary key' : `The column "${column}"`;
  throw new UsageError(
    `${subject} of "${table.name}" is not serial. Name one that is in the option "column".`,
  );
}
