import { sql } from '@relset/sql-ast';
import { sqliteDialect, type ValueType } from '@relset/sql-ast/plugin';
import { misfit } from '../alter/misfits.js';
import { enumListSql } from '../definition/column-sql.js';
import { itemType } from '../definition/families.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { isArray, isMomentText } from './conversions.js';
import { epochOf } from './forms/recognize.js';
import { scratchName } from './rebuild.js';

/** True for a value that the type's codec can read. */
function fits(value: string, type: ValueType): string {
  const { family, size, precision, scale, storedAs } = type;
  const isText = `typeof(${value}) = 'text'`;
  const isNumber = `typeof(${value}) in ('integer', 'real')`;
  switch (family) {
    case 'integer':
      return `typeof(${value}) = 'integer' and ${value} between ${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}`;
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
      return `iif(${isArray(value)}, ${itemsFit(value, type)}, false)`;
    case 'enum': {
      const values = enumListSql('value', type, sqliteDialect);
      return values ? `${value} in ${values}` : 'true';
    }
    default:
      return 'true';
  }
}

/** The conversion has checked all but the values of an enum, and the range of an integer. */
function itemsFit(value: string, type: ValueType): string {
  const item = itemType(type);
  if (item.family !== 'enum' && item.family !== 'integer') return 'true';
  return `not exists (select 1 from json_tree(${value}) as relset_item where atom is not null and not (${fits('atom', item)}))`;
}

function fitsEpoch(value: string, { family, storedAs }: ValueType): string {
  const seconds = storedAs === 'epoch-seconds' ? value : `${value} / 1000.0`;
  const inRange = `${seconds} >= -62167219200 and ${seconds} < 253402300800`;
  return family === 'date' ? `${inRange} and ${seconds} = round(${seconds} / 86400.0) * 86400` : inRange;
}

function fitsMoment(value: string, { family, storedAs }: ValueType): string {
  return isMomentText(value, family) + (storedAs === 'dummy-date' ? ` and ${value} glob '2000-01-01 *'` : '');
}

/** SQLite keeps any value in any column, so a change that PostgreSQL would refuse has to be refused here. */
export async function checkValues(at: TableContext, column: ColumnInfo, to: ValueType): Promise<void> {
  const { ddl } = at;
  const value = `${at.quote(at.name)}.${at.quote(column.name)}`;
  const [row] = await read<{ misfits: number }>(
    ddl.db,
    sql.raw(
      `select count(*) as misfits from ${at.quoted} where ${value} is not null and not (${fits(value, to)})`,
    ),
  );
  if (row!.misfits > 0) throw misfit(at, column, to, `${row!.misfits} value(s)`);
}

/** A default is tried in a column, since the affinity of its type may change it. */
export async function defaultFits({ ddl }: TableContext, fallback: string, to: ValueType): Promise<boolean> {
  const trial = `temp.${scratchName()}`;
  await ddl.run(`create table ${trial} (v ${ddl.dialect.typeName(to)})`);
  await ddl.run(`insert into ${trial} values (${fallback})`);
  const misfits = await read(ddl.db, sql.raw(`select 1 from ${trial} where not (${fits('v', to)})`));
  await ddl.run(`drop table ${trial}`);
  return misfits.length === 0;
}
