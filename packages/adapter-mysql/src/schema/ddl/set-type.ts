import { DatabaseError } from '@relset/dataset';
import type { TableContext } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { type ColumnSpec, node, nodeOf, toNode, valueNode } from '@relset/sql-ast/plugin';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { literal } from '../../dialect/values.js';
import { enumCheckOf } from '../catalogue/describe-table.js';
import { isRejection, read } from '../catalogue/read.js';
import type { StoredColumn, StoredTable } from '../catalogue/stored-table.js';
import { isLong, isMoment, isNumber, isText } from '../column-types.js';
import { bare, isLiteral, mentions, quote } from '../sql-text.js';
import { checkLength, checkValues } from './check-values.js';
import { currentTimestamp, newDefault, storedColumnSql } from './column-sql.js';
import { addCheck, dropCheck, readersOf } from './columns.js';
import { type Conversion, conversionOf } from './conversions.js';
import { alter, columnOf, currentTable, modify } from './current-table.js';
import { dropIndexAction, storedIndexItem } from './index-sql.js';
import { keyedLength, keyedType } from './keyed-text.js';
import type { MergedSetType } from './merge-changes.js';

/** The column that holds the new values until it takes the place of the old one. */
const SPARE = 'relset_converted';

export async function setType(
  { column, to, using, fallback, nullable }: MergedSetType,
  at: TableContext,
): Promise<void> {
  const { dialect } = at.ddl;
  const table = await currentTable(at);
  if (!table)
    return await at.note(`modify the column ${quote(at.column(column).name)}: ${dialect.typeName(to)}`);
  const old = columnOf(table, column, at);
  const { name } = old;
  const type = typeIn(table, old, dialect.typeName(to), at);
  const conversion = (old.generated ?? using) ? {} : conversionOf(column, old, to, at);
  const next: StoredColumn = {
    ...old,
    type,
    collation: isText(type) ? (to.collation ?? old.collation ?? TEXT_COLLATION) : undefined,
    nullable: nullable ?? old.nullable,
    default: fallback
      ? givenDefault(column, fallback.value, to, at)
      : await convertedDefault(old, type, to, conversion, at),
    onUpdate: old.onUpdate && isMoment(type) ? currentTimestamp(type) : undefined,
    comment: to.comment ?? old.comment,
  };
  const advice = 'Mend them first, or convert them with the option `using`.';
  if (conversion.fits) await checkValues(next, conversion.fits(quote(name)), advice, at);
  if (isLong(old.type) && !using) await checkLength(next, advice, at);

  const [oldCheck, newCheck] = [enumCheckOf(table, name, dialect), at.part.enumCheckSql(name, to, at)];
  const actions = [oldCheck && dropCheck(oldCheck), newCheck && `add ${newCheck}`];
  const value = using ? at.sql(toNode(using)) : conversion.convert?.(quote(name));
  if (value === undefined) await alter(at, [modify(next), ...actions]);
  else
    await replaceColumn(
      { ...table, checks: table.checks.filter((check) => check.name !== oldCheck?.name) },
      next,
      value,
      actions,
      at,
    );
  at.created('column', { name, comment: to.comment });
}

/** A column that a key holds cannot have a long type. */
function typeIn(table: StoredTable, old: StoredColumn, type: string, at: TableContext): string {
  if (!isLong(type) || isLong(old.type)) return type;
  const lengths = readersOf(table, old.name, at)
    .indexes.filter(
      ({ kind, terms }) =>
        kind !== 'fulltext' && !terms.some((term) => term.column === old.name && term.expression),
    )
    .map(({ body }) => table.columns.filter(({ name }) => mentions(body, name, at.ddl.dialect)))
    .map((keyed) => keyedLength(keyed.map((column) => (column === old ? type : column.type))));
  return lengths.length === 0 ? type : keyedType(type, Math.min(...lengths));
}

function givenDefault(
  property: string,
  value: unknown,
  to: ColumnSpec,
  at: TableContext,
): string | undefined {
  if (value === null) return undefined;
  const { dialect } = at.ddl;
  const text = at.sql(
    nodeOf(value) ? toNode(value) : valueNode(value),
    node({ ...at.column(property), type: to }),
  );
  return newDefault(text, value, dialect.typeName(to), dialect);
}

/** The default in the new type. A constant is tried first, since the server would not hold it against a check. */
async function convertedDefault(
  { name, type: was, default: fallback }: StoredColumn,
  type: string,
  { values }: ColumnSpec,
  { fits, convert = (value) => value }: Conversion,
  at: TableContext,
): Promise<string | undefined> {
  if (fallback === undefined) return undefined;
  if (fallback.startsWith('CURRENT_TIMESTAMP') && isMoment(type)) return currentTimestamp(type);
  // As text, bits would be the character of their number.
  if (/^b'[01]+'$/.test(fallback) && isNumber(type)) return String(BigInt(`0b${fallback.slice(2, -1)}`));
  const converted =
    isNumber(was) && /int\b(?!\(1\))/i.test(type) && isLiteral(fallback)
      ? `round(${fallback})`
      : convert(`(${fallback})`);
  if (!isLiteral(fallback)) return bare(converted, at.ddl.dialect);
  if (!isText(type) && !isNumber(type) && converted === `(${fallback})`) return fallback;

  const conditions = [
    fits && `(${fits(fallback)})`,
    values && `value in (${values.map((value) => literal(value)).join(', ')})`,
  ];
  const held = /^(json|tinyint\(1\))/.test(type) ? 'longtext' : type;
  const stored = `json_table(json_array(cast(${converted} as char)), '$[0]' columns (value ${held} path '$' error on error)) as stored_value`;
  const query = `select cast(value as char) as value from ${stored} where ${conditions.filter(Boolean).join(' and ') || 'true'}`;
  const [row] = await read<'value'>(at.ddl.db, sql.raw(query)).catch((error: unknown) => {
    if (!isRejection(error)) throw error;
    return [];
  });
  if (row) return literal(row.value);
  throw new DatabaseError(
    `The default ${fallback} of "${name}" in "${at.name}" does not fit its new type. ` +
      'Give the type a default of its own, or add dropDefault() beside it.',
    { table: at.name, column: name },
  );
}

/**
 * MODIFY takes no expression. A generated column computes the values, since an UPDATE would fire triggers and ON
 * UPDATE. The old column goes only in the last statement, so a failure loses nothing.
 */
async function replaceColumn(
  table: StoredTable,
  column: StoredColumn,
  expression: string,
  actions: readonly (string | undefined)[],
  at: TableContext,
): Promise<void> {
  const { name, type, collation } = column;
  const spare = { name: SPARE, type, collation, nullable: true };
  const { checks, indexes } = readersOf(table, name, at);
  await alter(at, [
    `add column ${storedColumnSql({ ...spare, generated: { expression, stored: true } })} after ${quote(name)}`,
  ]);
  try {
    await alter(at, [modify(spare)]);
    await alter(at, [
      ...checks.map(dropCheck),
      ...indexes.map(dropIndexAction),
      `drop column ${quote(name)}`,
      `change column ${quote(SPARE)} ${storedColumnSql(column)}`,
      ...indexes.map((index) => `add ${storedIndexItem(index)}`),
      ...checks.map(addCheck),
      ...actions,
    ]);
  } catch (error) {
    // If this fails too, the list of applied statements shows that the column is still there.
    await alter(at, [`drop column ${quote(SPARE)}`]).catch(() => {});
    throw error;
  }
}
