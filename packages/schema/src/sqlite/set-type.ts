import { DatabaseError } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { sqliteDialect, toNode, type ValueType } from '@relset/sql-ast/plugin';
import type { Alteration } from '../alter/alteration.js';
import type { StepOf } from '../alter/steps.js';
import { enumCheckSql } from '../definition/column-sql.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import { rebuild, tableText } from './rebuild.js';
import { insertion } from './table-text.js';
import { isWord, namesIn, sameName, tokenize } from './tokens.js';

const CLOCK_WORDS = ['current_time', 'current_date', 'current_timestamp'];

export async function setType(
  { column: property, to, using }: StepOf<'setType'>,
  at: Alteration,
): Promise<void> {
  const { ddl, subject } = at;
  const table = await at.table();
  const text = await tableText(ddl, table);
  const old = at.column(table, property);
  if (using && old.generated) throw new UsageError(`"${old.name}" is generated, so it takes no \`using\`.`);
  const column = text.column(old.name)!;
  const quoted = subject.quote(old.name);
  const from = await at.reportedType(property);
  // A row number has 64 bits already, and is one only under the name "integer".
  const staysRowid = old.autoIncrement !== null && isWhole(to);
  const type = staysRowid ? 'integer' : ddl.dialect.typeName(to);
  const check = enumCheckOf(table, old.name);
  const fallback = await convertedDefault(at, old, from, to);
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
    to.collation !== undefined && `collate ${subject.quote(to.collation)}`,
    enumCheckSql(subject, old.name, to),
  ];
  const edits = [
    { ...column.type, text: column.type.start === column.type.end ? ` ${type}` : type },
    ...text.remove(replaced),
    ...added.flatMap((clause) => (clause ? [insertion(column.end, ` ${clause}`)] : [])),
  ];
  const value = using ? subject.sql(toNode(using)) : converted(quoted, from, to);
  await rebuild(ddl, table, text, edits, new Map([[old.name, value]]));
  if (!ddl.preview) await checkValues(at, old, to);
  ddl.created({ type: 'column', table: subject.relation, name: old.name, comment: to.comment });
}

/** The default in the new type, if it has to change: a new literal, or the old expression with its conversion. */
async function convertedDefault(
  { ddl }: Alteration,
  column: ColumnInfo,
  from: ValueType | undefined,
  to: ValueType,
): Promise<string | undefined> {
  if (column.default === null) return undefined;
  const old = `(${column.default})`;
  const value = converted(old, from, to);
  if (value === old) return undefined;
  if (tokenize(column.default).some((token) => token.kind === 'group' || isWord(token, ...CLOCK_WORDS))) {
    return from && isWhole(from) && isWhole(to) ? undefined : `(${value})`;
  }
  const [row] = await read<{ old: string; literal: string }>(
    ddl.db,
    sql.raw(`select quote(${old}) as old, quote(${value}) as literal`),
  );
  return row!.literal === row!.old ? undefined : row!.literal;
}

function isWhole({ family }: ValueType): boolean {
  return family === 'integer' || family === 'bigint';
}

/** What PostgreSQL's cast would make of a value, where the column's affinity does not. Any other value stays. */
function converted(value: string, from: ValueType | undefined, to: ValueType): string {
  const when = (storage: string, result: string): string =>
    `iif(typeof(${value}) = '${storage}', coalesce(${result}, ${value}), ${value})`;
  switch (to.family) {
    case 'integer':
    case 'bigint':
      return when('real', `round(${value})`);
    case 'decimal':
      return toDecimal(value, to.scale);
    case 'boolean':
      return `case when typeof(${value}) = 'integer' then ${value} <> 0
        when lower(${value}) in ('t', 'true', 'y', 'yes', 'on') then 1
        when lower(${value}) in ('f', 'false', 'n', 'no', 'off') then 0 else ${value} end`;
    case 'text':
    case 'enum':
      return toText(value, from);
    case 'uuid':
      return when('text', `lower(${value})`);
    case 'bytes':
      return `cast(${value} as blob)`;
    case 'date':
    case 'time':
    case 'timestamp':
      // SQLite's functions would also take a number, or "now", for a moment.
      if (from?.family === to.family) return value;
      return `iif(${value} glob '[0-9][0-9]*[-:]*', coalesce(${sqliteDialect.cast(() => value, from, to)}, ${value}), ${value})`;
    default:
      return value;
  }
}

/** Text with more digits than a double keeps becomes a blob, which no affinity rounds and `fits` refuses. */
function toDecimal(value: string, scale: number | undefined): string {
  const point = `instr(${value}, '.')`;
  const kept =
    scale === undefined ? value : `iif(${point}, substr(${value}, 1, ${point} + ${scale}), ${value})`;
  return `case when typeof(${value}) not in ('text', 'real') or cast(${value} as numeric) <> ${value} then ${value}
    when typeof(${value}) = 'text' and cast(cast(${value} as integer) as text) = ${value} then ${value}
    when typeof(${value}) = 'text' and length(trim(replace(${kept}, '.', ''), ' +-0')) > 15 then cast(${value} as blob)
    else ${scale === undefined ? value : `round(${value}, ${scale})`} end`;
}

/** The affinity alone would drop a decimal's last zeros, and may cut a double to 15 digits. */
function toText(value: string, from: ValueType | undefined): string {
  if (from?.family === 'boolean')
    return `case ${value} when 1 then 'true' when 0 then 'false' else ${value} end`;
  if (from?.family === 'decimal' && from.scale) {
    return `case typeof(${value}) when 'integer' then ${value} || '.${'0'.repeat(from.scale)}'
      when 'real' then printf('%.${from.scale}f', ${value}) else ${value} end`;
  }
  if (from && from.family !== 'real') return value;
  const rounded = `typeof(${value}) = 'real' and cast(cast(${value} as text) as real) <> ${value}`;
  return `iif(${rounded}, printf('%!.17g', ${value}), ${value})`;
}

/** True for a value that the type's codec can read. */
function fits(value: string, { family, size, precision, scale }: ValueType): string {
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
      return `${value} in (0, 1)`;
    case 'text':
      return size === undefined ? isText : `${isText} and length(${value}) <= ${size}`;
    case 'uuid':
      return `${value} like '________-____-____-____-____________' and unhex(${value}, '-') is not null`;
    case 'date':
    case 'time':
    case 'timestamp':
      return `${value} glob '[0-9][0-9]*[-:]*' and datetime(${value}) is not null`;
    case 'json':
      return `json_valid(${value})`;
    case 'array':
      return `iif(json_valid(${value}), json_type(${value}) = 'array', false)`;
    default:
      return 'true';
  }
}

/** SQLite keeps any value in any column, so a change that PostgreSQL would refuse has to be refused here. */
async function checkValues({ ddl, subject }: Alteration, column: ColumnInfo, to: ValueType): Promise<void> {
  const value = subject.quote(column.name);
  const [row] = await read<{ misfits: number }>(
    ddl.db,
    sql.raw(
      `select count(*) as misfits from ${subject.quoted} where ${value} is not null and not (${fits(value, to)})`,
    ),
  );
  if (row!.misfits === 0) return;
  throw new DatabaseError(
    `${row!.misfits} value(s) of "${column.name}" in "${subject.name}" do not fit the type ${ddl.dialect.typeName(to)}, ` +
      'so nothing was changed. Mend them first, or convert them with the option `using`.',
    { table: subject.name, column: column.name },
  );
}
