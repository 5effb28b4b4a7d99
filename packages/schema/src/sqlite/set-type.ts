import { DatabaseError } from '@relset/dataset';
import { type AnyExpression, sql, UsageError, ValueError } from '@relset/sql-ast';
import { inferType, node, sqliteDialect, toNode, type ValueType } from '@relset/sql-ast/plugin';
import type { ChangeOf } from '../alter/changes.js';
import { columnIn, reportedType } from '../alter/columns.js';
import { enumCheckSql } from '../definition/column-sql.js';
import { isWhole } from '../definition/families.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { type Conversion, converted, isMomentText, isTemporal } from './conversions.js';
import { withFoundForm } from './forms/find.js';
import { checkDependents, checkUnit } from './forms/guards.js';
import { epochOf } from './forms/recognize.js';
import { rebuild, tableText } from './rebuild.js';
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
  if (!ddl.preview) await checkValues(at, old, to);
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
  if (tokenTree(column.default).some((token) => token.kind === 'group' || isWord(token, ...CLOCK_WORDS))) {
    // Other programs must still be able to compute it.
    const portable = converted(old, { from, to, portable: true });
    return portable === old || (from && isWhole(from) && isWhole(to)) ? undefined : `(${portable})`;
  }
  const [row] = await read<{ old: string; literal: string }>(
    ddl.db,
    sql.raw(`select quote(${old}) as old, quote(${value}) as literal`),
  );
  return row!.literal === row!.old ? undefined : row!.literal;
}

/** True for a value that the type's codec can read. */
function fits(value: string, type: ValueType): string {
  const { family, size, precision, scale, storedAs } = type;
  const isText = `typeof(${value}) = 'text'`;
  const isNumber = `typeof(${value}) in ('integer', 'real')`;
  switch (family) {
    case 'integer':
    case 'bigint':
      return `typeof(${value}) = 'integer'`;
    case 'real':
      return isNumber;
    case 'decimal':
      return precision === undefined ? isNumber : `${isNumber} and abs(${value}) < 1e${precision - scale!}`;
    case 'boolean':
      return `${value} in (${storedAs ? "'t', 'f'" : '0, 1'})`;
    case 'text':
      return size === undefined ? isText : `${isText} and length(${value}) <= ${size}`;
    case 'uuid':
      return [
        `${value} like '${storedAs === 'hex' ? '_'.repeat(32) : '________-____-____-____-____________'}'`,
        `length(unhex(${value}, '-')) is 16`,
        `${value} not glob '*[${storedAs === 'uppercase' ? 'a-f' : 'A-F'}]*'`,
      ].join(' and ');
    case 'date':
    case 'time':
    case 'timestamp':
      return epochOf(type) ? `${isNumber} and ${fitsEpoch(value, type)}` : fitsMoment(value, type);
    case 'json':
      return `json_valid(${value})`;
    case 'array':
      return `iif(json_valid(${value}), json_type(${value}) = 'array', false)`;
    default:
      return 'true';
  }
}

function fitsEpoch(value: string, { family, storedAs }: ValueType): string {
  const seconds = storedAs === 'epoch-seconds' ? value : `${value} / 1000.0`;
  const inRange = `${seconds} >= -62167219200 and ${seconds} < 253402300800`;
  return family === 'date' ? `${inRange} and ${seconds} = round(${seconds} / 86400.0) * 86400` : inRange;
}

function fitsMoment(value: string, { storedAs }: ValueType): string {
  return isMomentText(value) + (storedAs === 'dummy-date' ? ` and ${value} glob '2000-01-01 *'` : '');
}

/** SQLite keeps any value in any column, so a change that PostgreSQL would refuse has to be refused here. */
async function checkValues(at: TableContext, column: ColumnInfo, to: ValueType): Promise<void> {
  const { ddl } = at;
  const value = at.quote(column.name);
  const [row] = await read<{ misfits: number }>(
    ddl.db,
    sql.raw(
      `select count(*) as misfits from ${at.quoted} where ${value} is not null and not (${fits(value, to)})`,
    ),
  );
  if (row!.misfits > 0) throw misfit(at, column, to, `${row!.misfits} value(s)`);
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

function misfit(at: TableContext, column: ColumnInfo, to: ValueType, values: string): DatabaseError {
  const type = at.ddl.dialect.typeName(to) + (to.storedAs ? ` in the form '${to.storedAs}'` : '');
  return new DatabaseError(
    `${values} of "${column.name}" in "${at.name}" do not fit the type ${type}, ` +
      'so nothing was changed. Mend them first, or convert them with the option `using`.',
    { table: at.name, column: column.name },
  );
}
