import { sql } from '@relset/sql-ast';
import { keyOf } from '../../dump/context.js';
import { read } from '../../introspection/read.js';
import type { DomainInfo, QualifiedName } from '../../introspection/types.js';
import type { DumpContext, DumpStatements } from '../../part/dump-part.js';
import { notOfExtension } from '../schema-query.js';
import { commentOn } from './comments.js';
import { inSchemas } from './conditions.js';

/** The schemas, and the extensions with the schemas that hold them. */
export async function schemaStatements(dump: DumpContext): Promise<DumpStatements[]> {
  const { quote } = dump;
  const extensions = await read<{ name: string; schema: string }>(
    dump.db,
    sql`select extname::text as name, nspname::text as schema
      from pg_catalog.pg_extension e join pg_catalog.pg_namespace n on n.oid = extnamespace
      where extname <> 'plpgsql' order by e.oid`,
  );
  const hosts = extensions.map(({ schema }) => schema);
  const names = [...new Set([...dump.schemas.map(({ name }) => name), ...hosts])].filter(
    (schema) => dump.schemaOf({ schema }) !== undefined && !['public', 'pg_catalog'].includes(schema),
  );
  // An extension may have been there before, so `down` leaves it, and with it its schema.
  return [
    ...names.map((name) => ({
      up: [`create schema if not exists ${quote(name)}`],
      down: hosts.includes(name) ? [] : [`drop schema ${quote(name)}`],
    })),
    ...extensions.map(({ name, schema }) => {
      const place = dump.schemaOf({ schema }) === undefined ? '' : ` schema ${quote(schema)}`;
      return { up: [`create extension if not exists ${quote(name)}${place}`] };
    }),
  ];
}

export function enumStatements(dump: DumpContext): DumpStatements[] {
  return dump.schemas
    .flatMap(({ enums }) => enums)
    .map((type) => {
      const name = dump.quote(type);
      const create = `create type ${name} as enum (${type.values.map(dump.text).join(', ')})`;
      return { up: [create, ...commentOn(dump, `type ${name}`, type.comment)], down: [`drop type ${name}`] };
    });
}

interface DerivedType extends QualifiedName {
  readonly fields: string | null;
  /** The name of a domain's NOT NULL constraint, unless it is the usual one. */
  readonly notNull: string | null;
  readonly comment: string | null;
}

/** Domains and composite types by their quoted names, in the order of their creation: each may use the others. */
export async function derivedTypeStatements(dump: DumpContext): Promise<Map<string, DumpStatements>> {
  const types = await read<DerivedType>(
    dump.db,
    sql`select n.nspname::text as schema, t.typname::text as name, obj_description(t.oid, 'pg_type') as comment,
        (select string_agg(concat(quote_ident(attname), ' ', format_type(atttypid, atttypmod),
            ' collate ' || nullif(attcollation, own.typcollation)::regcollation), ', ' order by attnum)
          from pg_catalog.pg_attribute join pg_catalog.pg_type own on own.oid = atttypid
          where attrelid = c.oid and not attisdropped) as fields,
        (select min(conname::text) from pg_catalog.pg_constraint
          where contypid = t.oid and contype = 'n' and conname::text <> t.typname || '_not_null') as "notNull"
      from pg_catalog.pg_type t left join pg_catalog.pg_class c on c.oid = t.typrelid
        join pg_catalog.pg_namespace n on n.oid = t.typnamespace
      where (t.typtype = 'd' or c.relkind = 'c')
        and ${inSchemas(dump)} and ${sql.raw(notOfExtension('pg_type', 't.oid'))} order by t.oid`,
  );
  const domains = new Map(
    dump.schemas.flatMap((schema) => schema.domains).map((info) => [keyOf(info), info]),
  );
  return new Map(
    types.map((type) => {
      const name = dump.quote(type);
      const domain = domains.get(keyOf(type));
      const object = `${domain ? 'domain' : 'type'} ${name}`;
      const create = `create ${object} as ${domain ? domainBody(dump, domain, type.notNull) : `(${type.fields ?? ''})`}`;
      return [name, { up: [create, ...commentOn(dump, object, type.comment)], down: [`drop ${object}`] }];
    }),
  );
}

function domainBody({ quote }: DumpContext, domain: DomainInfo, notNull: string | null): string {
  return [
    domain.type,
    domain.collation !== null && `collate ${quote(domain.collation)}`,
    domain.default !== null && `default (${domain.default})`,
    notNull !== null && `constraint ${quote(notNull)}`,
    !domain.nullable && 'not null',
    ...domain.checks.map((check) => `constraint ${quote(check.name)} check (${check.expression})`),
  ]
    .filter(Boolean)
    .join(' ');
}
