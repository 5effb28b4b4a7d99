import { type AnyExpression, sql, UsageError, ValueError } from '@relset/sql-ast';
import { inferType, node, sqliteDialect, toNode, type ValueType } from '@relset/sql-ast/plugin';
import type { ChangeOf } from '../alter/changes.js';
import { columnIn, reportedType } from '../alter/columns.js';
import { checkDefault, misfit } from '../alter/misfits.js';
import { enumCheckSql } from '../definition/column-sql.js';
import { isWhole } from '../definition/families.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { type Conversion, converted, isTemporal } from './conversions.js';
import { checkValues, defaultFits } from './fits.js';
import { withFoundForm } from './forms/find.js';
import { checkDependents, checkUnit } from './forms/guards.js';
import { rebuild, tableText } from './rebuild.js';
import { checkStrictType } from './strict.js';
import { insertion } from './table-text.js';
import { isWord, namesIn, sameName, tokenTree } from './tokens.js';

const CLOCK_WORDS = ['current_time', 'current_date', 'current_timestamp'];

export async function setType(
  { column: property, to, using }: ChangeOf<'setType'>,
  at: TableContext,
): Promise<void> {
  const { ddl } = at;
  const table = await at.describe();
  const text = await tableText(ddl, table);
  const old = columnIn(at, table, property);
  if (using && old.generated) throw new UsageError(`"${old.name}" is generated, so it takes no \`using\`.`);
  const column = text.column(old.name)!;
  const quoted = at.quote(old.name);
  const from = await oldType(at, property);
  await checkDependents(at, table, old, { from, to });
  if (!using) await checkUnit(at, old, { from, to });
  // A row number has 64 bits already, and is one only under the name "integer".
  const staysRowid = old.autoIncrement !== null && isWhole(to);
  const type = staysRowid ? 'integer' : ddl.dialect.typeName(to);
  if (table.options.strict) checkStrictType(old.name, type);
  const check = enumCheckOf(table, old.name, sqliteDialect);
  const fallback = await orRefused(at, old, to, () => convertedDefault(at, old, { from, to }));
  const replaced = [
    ...column.clauses.filter((clause) => clause.type === 'default' && fallback !== undefined),
    ...text.clauses.filter(
      ({ name, body }) =>
        check && name === check.name && namesIn(body).some((used) => sameName(used, old.name)),
    ),
    ...column.clauses.filter((clause) => clause.type === 'collate' && to.collation !== undefined),
  ];
  const added = [
    fallback !== undefined && `default ${fallback}`,
    to.collation !== undefined && `collate ${at.quote(to.collation)}`,
    enumCheckSql(old.name, to, at),
  ];
  const edits = [
    { ...column.type, text: column.type.start === column.type.end ? ` ${type}` : type },
    ...text.remove(replaced),
    ...added.flatMap((clause) => (clause ? [insertion(column.end, ` ${clause}`)] : [])),
  ];
  const value = using ? usingSql(at, property, using, to) : converted(quoted, { from, to });
  await orRefused(at, old, to, () => rebuild(ddl, table, text, edits, new Map([[old.name, value]])));
  if (!ddl.preview) {
    await checkValues(at, old, to);
    await checkDefault(at, property, async (text) => isComputed(text) || (await defaultFits(at, text, to)));
  }
  at.created('column', { name: old.name, comment: to.comment });
}

/** The declared type shows neither a form nor a zone. A definition does, but may already have the new type. */
async function oldType(at: TableContext, property: string): Promise<ValueType | undefined> {
  const defined = at.column(property).type;
  if (defined?.storedAs) return defined;
  const reported = await reportedType(at, property);
  if (reported?.family === 'boolean') return await withFoundForm(at, property, reported);
  return reported?.family === 'timestamp' ? { ...reported, zone: defined?.zone } : reported;
}

/** The affinity converts between the plain types, but knows nothing of forms and moments. */
function usingSql(at: TableContext, property: string, using: AnyExpression, to: ValueType): string {
  const value = at.resolve(toNode(using));
  const from = inferType(value);
  const converts = to.storedAs ?? from?.storedAs ?? (isTemporal(from) && isTemporal(to));
  return at.sql(value, converts ? node({ ...at.column(property), type: to }) : undefined);
}

/** The default in the new type, if it has to change: a new literal, or the old expression with its conversion. */
async function convertedDefault(
  { ddl }: TableContext,
  column: ColumnInfo,
  { from, to }: Conversion,
): Promise<string | undefined> {
  if (column.default === null) return undefined;
  const old = `(${column.default})`;
  const value = converted(old, { from, to });
  if (value === old) return undefined;
  if (isComputed(column.default)) {
    // Other programs must still be able to compute it.
    const portable = converted(old, { from, to, portable: true });
    return portable === old ? undefined : `(${portable})`;
  }
  const [row] = await read<{ old: string; literal: string }>(
    ddl.db,
    sql.raw(`select quote(${old}) as old, quote(${value}) as literal`),
  );
  return row!.literal === row!.old ? undefined : row!.literal;
}

function isComputed(fallback: string): boolean {
  return tokenTree(fallback).some((token) => token.kind === 'group' || isWord(token, ...CLOCK_WORDS));
}

/** The adapter's conversion stops at the first value that it cannot convert, and does not know its column. */
async function orRefused<T>(
  at: TableContext,
  column: ColumnInfo,
  to: ValueType,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ValueError ? misfit(at, column, to, 'Some values') : error;
  }
}
