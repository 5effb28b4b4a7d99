import { sql } from '@relset/sql-ast';
import { postgresDialect, quoteName, quoteTable, tokenize } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../../check/state.js';
import { defaultName } from '../../definition/names.js';
import { words } from '../../definition/words.js';
import { numberingBy } from '../../diff/placeholders.js';
import { read } from '../../introspection/read.js';
import type { RelationName } from '../../operations/operation.js';
import type { DiffPart, EnumTypePart } from '../../part/drift-part.js';
import { costOf, zoneOf } from './costs.js';
import { dependents, refuseInherited, typeUsers } from './dependents.js';

function quote(name: string | RelationName): string {
  return typeof name === 'string' ? quoteName(postgresDialect, name) : quoteTable(postgresDialect, name);
}

function text(value: string | null): string {
  return postgresDialect.literal(value);
}

function alterColumn(table: RelationName, { name }: ColumnState, action: string): string {
  return `alter table ${quote(table)} alter column ${quote(name)} ${action}`;
}

const enumTypes: EnumTypePart = {
  async describe(name, db) {
    const [type] = await read<{ name: string; values: string[] | null }>(
      db,
      sql`select t.oid::regtype::text as name, case when typtype = 'e' then to_json(array(
          select enumlabel from pg_catalog.pg_enum where enumtypid = t.oid order by enumsortorder)) end as "values"
        from pg_catalog.pg_type t where t.oid = to_regtype(${name})`,
    );
    return type && type.values && { name: type.name, values: type.values };
  },
  create: ({ name, values }) => `create type ${name} as enum (${values.map(text).join(', ')})`,
  drop: (name) => `drop type ${name}`,
  addValues: (from, { name, values }) =>
    values.flatMap((value, i) => {
      const place = i === 0 ? `before ${text(from.values[0] ?? null)}` : `after ${text(values[i - 1]!)}`;
      const placed = words(text(value), (i > 0 || from.values.length > 0) && place);
      return from.values.includes(value) ? [] : `alter type ${name} add value ${placed}`;
    }),
  setAside(name) {
    const last = [...tokenize(name, postgresDialect)].at(-1)!;
    const aside = quote(defaultName(last.value, [], 'old'));
    return { statement: `alter type ${name} rename to ${aside}`, name: name.slice(0, last.start) + aside };
  },
  users: typeUsers,
};

export const postgresDiff: DiffPart = {
  numberRowsSql: numberingBy('ctid'),
  online: {
    lockTimeoutSql: "set local lock_timeout = '5s'",
    keyFromIndexSql: ({ kind, name, deferrable }) =>
      words(
        `add constraint ${quote(name!)} ${kind === 'primary key' ? kind : 'unique'} using index ${quote(name!)}`,
        deferrable && `deferrable initially ${deferrable === true ? 'deferred' : 'immediate'}`,
      ),
  },
  beforeUpdateSql: 'set constraints all immediate',
  dependents,
  blocksRetyping: () => true,
  async checkType(table, from, _, db) {
    if (from) await refuseInherited(table, from.name, db);
  },
  isShortFloat: (type) => /^(real\b|float4\b|float\s*\(\s*(1?\d|2[0-4])\s*\))/i.test(type),
  noCollation: ({ type, enumType }) =>
    !enumType && ['text', 'enum'].includes((type.element ?? type).family) ? 'default' : undefined,
  // A cast would go by the time zone of whoever migrates, and a timestamp without one holds UTC.
  conversionSql(column, from, to) {
    const [was, is] = [zoneOf(from), zoneOf(to)];
    if (was === 'with' && is !== 'with' && (is || to.type.family === 'date' || to.type.family === 'time'))
      return `${column} at time zone 'UTC'`;
    if (is !== 'with' || was === 'with') return undefined;
    return was || from.type.family === 'date' ? `${column}::timestamp at time zone 'UTC'` : undefined;
  },
  costOf,
  autoIncrement: {
    start(table, column) {
      const name = defaultName(table.name, [column.name], 'seq');
      const sequence = column.sequence ?? quote({ schema: table.schema, name });
      const when = column.autoIncrement === 'identity always' ? 'always' : 'by default';
      const start =
        column.autoIncrement === 'serial'
          ? [
              `create sequence ${sequence} as ${column.sqlType} owned by ${quote(table)}.${quote(column.name)}`,
              alterColumn(table, column, `set default nextval(${text(sequence)})`),
            ]
          : [alterColumn(table, column, `add generated ${when} as identity`)];
      const own = `pg_get_serial_sequence(${text(quote(table))}, ${text(column.name)})`;
      const highest = `max(${quote(column.name)})`;
      return [...start, `select setval(${own}, ${highest}) from ${quote(table)} having ${highest} > 0`];
    },
    stop(table, column) {
      if (column.autoIncrement !== 'serial') return [alterColumn(table, column, 'drop identity')];
      const name = defaultName(table.name, [column.name], 'seq');
      const sequence = column.sequence ?? quote({ schema: table.schema, name });
      return [alterColumn(table, column, 'drop default'), `drop sequence ${sequence}`];
    },
  },
  dropExpressionSql: (column) => `alter column ${column} drop expression`,
  renameConstraintSql: (from, to) => `rename constraint ${from} to ${to}`,
  schemaSql: (schema) =>
    schema === 'public'
      ? undefined
      : { create: `create schema ${quote(schema)}`, drop: `drop schema ${quote(schema)}` },
  enumTypes,
  commentSql(table, { kind, name }, comment) {
    const objects = {
      table: quote(table),
      view: quote(table),
      column: `${quote(table)}.${quote(name)}`,
      constraint: `${quote(name)} on ${quote(table)}`,
      index: quote({ schema: table.schema, name }),
    };
    return `comment on ${kind} ${objects[kind]} is ${text(comment)}`;
  },
};
