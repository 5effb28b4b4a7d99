import { sql } from '@relset/sql-ast';
import { postgresDialect, tokenize } from '@relset/sql-ast/plugin';
import { isSoleKey } from '../../dump/column-source.js';
import { read } from '../../introspection/read.js';
import type { ColumnInfo, QualifiedName, TableInfo } from '../../introspection/types.js';
import type { DumpContext, DumpStatements, Numbering } from '../../part/dump-part.js';
import { notOfExtension } from '../schema-query.js';
import { commentOn } from './comments.js';
import { inSchemas } from './conditions.js';

const SERIALS: Readonly<Record<string, string>> = {
  smallint: 'smallserial',
  integer: 'serial',
  bigint: 'bigserial',
};

interface Sequence extends QualifiedName {
  readonly type: string;
  /** Its settings as CREATE SEQUENCE takes them, or null if all are the default. */
  readonly settings: string | null;
  readonly table: string | null;
  readonly column: string | null;
  readonly identity: boolean;
  readonly comment: string | null;
}

/** The sequences that come before the tables, what ties them to their columns, and those that columns imply. */
export interface Sequences {
  readonly before: readonly DumpStatements[];
  readonly after: readonly DumpStatements[];
  readonly numbering: ReadonlyMap<ColumnInfo, Numbering>;
}

export async function sequenceStatements(
  dump: DumpContext,
  tables: readonly TableInfo[],
): Promise<Sequences> {
  const { quote } = dump;
  const before: DumpStatements[] = [];
  const after: DumpStatements[] = [];
  const numbering = new Map<ColumnInfo, Numbering>();
  for (const sequence of await readSequences(dump)) {
    const table = tables.find(({ schema, name }) => schema === sequence.schema && name === sequence.table);
    const column = table?.columns.find(({ name }) => name === sequence.column);
    const name = quote(sequence);
    const settings = sequence.settings === null ? '' : ` ${sequence.settings}`;
    const implied = table && column && impliedBy(sequence, table, column);
    if (implied) numbering.set(column, implied);
    else if (!sequence.identity) {
      // Dropping a table takes the sequences that it owns with it.
      before.push({
        up: [`create sequence ${name} as ${sequence.type}${settings}`],
        down: [`drop sequence if exists ${name}`],
      });
      if (column)
        after.push({ up: [`alter sequence ${name} owned by ${quote(table!)}.${quote(column.name)}`] });
    } else if (column) {
      const when = column.autoIncrement === 'identity always' ? 'always' : 'by default';
      const identity = `generated ${when} as identity (sequence name ${name}${settings})`;
      after.push({ up: [`alter table ${quote(table!)} alter column ${quote(column.name)} add ${identity}`] });
    } else continue;
    after.push({ up: commentOn(dump, `sequence ${name}`, sequence.comment) });
  }
  return { before, after, numbering };
}

/** How a column's type alone makes this very sequence, if it does. */
function impliedBy(sequence: Sequence, table: TableInfo, column: ColumnInfo): Numbering | undefined {
  const usual =
    sequence.name === `${table.name}_${column.name}_seq` &&
    sequence.type === column.type &&
    sequence.settings === null;
  if (!usual || column.nullable) return undefined;
  if (column.autoIncrement === 'identity') return isSoleKey(table, column) ? 'key' : undefined;
  return column.autoIncrement === 'serial' && sequenceIn(column.default ?? '') === sequence.name
    ? { sqlType: SERIALS[column.type]! }
    : undefined;
}

/** The bare name in `nextval('app."Ids"'::regclass)`. The string holds a name as SQL writes it. */
function sequenceIn(text: string): string | undefined {
  const string = [...tokenize(text, postgresDialect)].find(({ kind }) => kind === 'string');
  return string && [...tokenize(string.value, postgresDialect)].at(-1)?.value;
}

function readSequences(dump: DumpContext): Promise<Sequence[]> {
  return read<Sequence>(
    dump.db,
    sql`select n.nspname::text as schema, c.relname::text as name, format_type(seqtypid, null) as type,
        case when (seqincrement, seqmin, seqstart, seqcache, seqcycle) <> (1, 1, 1, 1, false)
            or seqmax <> (2::numeric ^ (8 * t.typlen - 1)) - 1
          then concat('increment ', seqincrement, ' minvalue ', seqmin, ' maxvalue ', seqmax, ' start ', seqstart,
            ' cache ', seqcache, case when seqcycle then ' cycle' end) end as settings,
        owner.relname::text as table, a.attname::text as column, coalesce(d.deptype = 'i', false) as identity,
        obj_description(c.oid, 'pg_class') as comment
      from pg_catalog.pg_sequence
        join pg_catalog.pg_class c on c.oid = seqrelid
        join pg_catalog.pg_namespace n on n.oid = c.relnamespace
        join pg_catalog.pg_type t on t.oid = seqtypid
        left join pg_catalog.pg_depend d on d.classid = 'pg_class'::regclass and d.objid = c.oid
          and d.refclassid = 'pg_class'::regclass and d.deptype in ('a', 'i')
        left join pg_catalog.pg_class owner on owner.oid = d.refobjid
        left join pg_catalog.pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
      where ${inSchemas(dump)} and ${sql.raw(notOfExtension('pg_class', 'c.oid'))}
      order by n.nspname, c.relname`,
  );
}
