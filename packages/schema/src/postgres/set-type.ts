import { sql } from '@relset/sql-ast';
import { postgresDialect, tokenize, toNode } from '@relset/sql-ast/plugin';
import type { ChangeOf } from '../alter/changes.js';
import { columnIn, findColumnIn } from '../alter/columns.js';
import { checkDefault } from '../alter/misfits.js';
import { enumCheckSql } from '../definition/column-sql.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { ENUM_SPELLING } from './catalogue.js';
import { checkItems, defaultFits } from './fits.js';

/** `category` is that of pg_type, for an array that of its elements. */
interface Traits {
  readonly category: string;
  readonly array: boolean;
  readonly collatable: boolean;
}

/** The string of `'a'::text`, with its quotes, if the text is no more than a string with one cast. */
function typedString(text: string): string | undefined {
  const [string, ...cast] = tokenize(text, postgresDialect);
  const shape = cast.map(({ kind, value }) => (kind === 'symbol' ? value : kind === 'string' ? "'" : '_'));
  const isCast =
    shape[0] === ':' && shape[1] === ':' && shape.slice(2).every((part) => '_.[]'.includes(part));
  return string?.kind === 'string' && isCast ? text.slice(string.start, string.end) : undefined;
}

export async function setType({ column, to, using }: ChangeOf<'setType'>, at: TableContext): Promise<void> {
  const { ddl } = at;
  const { name } = at.column(column);
  const quoted = at.quote(name);
  const type = ddl.dialect.typeName(to);
  const table = await at.describeIfKnown();
  const old = table && (ddl.preview ? findColumnIn(at, table, column) : columnIn(at, table, column));
  const traits = await traitsOf(at, type);
  const cast = castSuffix(type, old && (await traitsOf(at, old.type)), traits);
  const collation = to.collation ?? (traits?.collatable ? old?.collation : undefined);
  const value = using ? at.sql(toNode(using)) : cast && !old?.generated ? quoted + cast : undefined;
  const fallback = old && convertedDefault(old, cast, traits);
  const [oldCheck, newCheck] = [
    table && enumCheckOf(table, name, ddl.dialect, ENUM_SPELLING),
    enumCheckSql(name, to, at),
  ];
  const actions = [
    oldCheck && `drop constraint ${at.quote(oldCheck.name!)}`,
    fallback && `alter column ${quoted} drop default`,
    `alter column ${quoted} type ${type}${collation ? ` collate ${at.quote(collation)}` : ''}${value ? ` using ${value}` : ''}`,
    fallback && `alter column ${quoted} set default ${fallback}`,
    newCheck && `add ${newCheck}`,
  ];
  await at.alter(actions.filter(Boolean).join(', '));
  // The server computes a virtual column only when it is read, so a value that does not fit would fail later reads.
  if (old?.generated?.stored === false) await ddl.run(`select count(${quoted}) from ${at.quoted}`);
  if (old?.autoIncrement === 'serial') await resizeSequence(at, name, type);
  if (!ddl.preview) {
    await checkItems(at, old!, to);
    await checkDefault(at, column, (text) => defaultFits(at, text, to));
  }
  at.created('column', { name, comment: to.comment });
}

async function traitsOf({ ddl }: TableContext, type: string): Promise<Traits | undefined> {
  const [traits] = await read<Traits>(
    ddl.db,
    sql`select coalesce(e.typcategory, t.typcategory)::text as category, t.typcategory = 'A' as "array",
        t.typcollation <> 0 as collatable
      from pg_type t left join pg_type e on e.oid = coalesce(nullif(t.typelem, 0),
        (select typelem from pg_type where oid = t.typbasetype)) and t.typcategory = 'A'
      where t.oid = to_regtype(${type})`,
  );
  return traits;
}

/**
 * The casts that turn an old value into the new type, or none where the server converts by itself. Text and bits
 * must be left to the server: an explicit cast cuts a value that is too long, where an assignment refuses it.
 */
function castSuffix(type: string, from: Traits | undefined, to: Traits | undefined): string {
  const text = to?.array ? '::text[]' : '::text';
  if (to?.category === 'S') return to.array ? text : '';
  if (to?.category === 'V') return from?.category === 'S' ? `::varbit${to.array ? '[]' : ''}` : '';
  if (to?.category === 'E') return `${text}::${type}`;
  return to?.category === 'N' && from?.category === 'N' && from.array === to.array ? '' : `::${type}`;
}

/** The default in the new type, where the server would refuse it or keep it tied to the old type. */
function convertedDefault(old: ColumnInfo, cast: string, to: Traits | undefined): string | undefined {
  if (old.default === null) return undefined;
  const literal = typedString(old.default);
  if (literal && (to?.category === 'S' || to?.category === 'E' || old.enumValues)) return literal;
  return cast ? `(${old.default})${cast}` : undefined;
}

/** A serial column's sequence has a type of its own, and would still stop at the old limit. */
async function resizeSequence(at: TableContext, column: string, type: string): Promise<void> {
  const [row] = await read<{ name: string }>(
    at.ddl.db,
    sql`select pg_get_serial_sequence(${at.quoted}, ${column}) as name
      where to_regtype(${type}) in ('int2'::regtype, 'int4'::regtype, 'int8'::regtype)`,
  );
  if (row) await at.ddl.run(`alter sequence ${row.name} as ${type}`);
}
