import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../../introspection/read.js';
import type { DomainInfo, QualifiedName } from '../../introspection/types.js';
import { type Catalogue, keyOf } from '../catalogue.js';
import { commentOn, sqlStep, type Step } from '../steps.js';
import { inSchemas, notOfExtension } from './conditions.js';

/** The schemas, and the extensions with the schemas that hold them. */
export async function schemaSteps(db: Database, catalogue: Catalogue): Promise<Step[]> {
  const { quote } = catalogue;
  const extensions = await read<{ name: string; schema: string }>(
    db,
    sql`select extname::text as name, nspname::text as schema
      from pg_catalog.pg_extension e join pg_catalog.pg_namespace n on n.oid = extnamespace
      where extname <> 'plpgsql' order by e.oid`,
  );
  const hosts = extensions.map(({ schema }) => schema);
  const names = [...new Set([...catalogue.schemas.map(({ name }) => name), ...hosts])].filter(
    (schema) => catalogue.schemaOf({ schema }) !== undefined && !['public', 'pg_catalog'].includes(schema),
  );
  // An extension may have been there before, so `down` leaves it, and with it its schema.
  return [
    ...names.map((name) =>
      sqlStep(
        [`create schema if not exists ${quote(name)}`],
        hosts.includes(name) ? [] : [`drop schema ${quote(name)}`],
      ),
    ),
    ...extensions.map(({ name, schema }) => {
      const place = catalogue.schemaOf({ schema }) === undefined ? '' : ` schema ${quote(schema)}`;
      return sqlStep([`create extension if not exists ${quote(name)}${place}`]);
    }),
  ];
}

export function enumSteps(catalogue: Catalogue): Step[] {
  return catalogue.schemas
    .flatMap(({ enums }) => enums)
    .map((type) => {
      const name = catalogue.quote(type);
      const create = `create type ${name} as enum (${type.values.map(catalogue.text).join(', ')})`;
      return sqlStep([create, ...commentOn(catalogue, `type ${name}`, type.comment)], [`drop type ${name}`]);
    });
}

interface DerivedType extends QualifiedName {
  readonly fields: string | null;
  /** The name of a domain's NOT NULL constraint, unless it is the usual one. */
  readonly notNull: string | null;
  readonly comment: string | null;
}

/** Domains and composite types by their quoted names, in the order of their creation: each may use the others. */
export async function derivedTypeSteps(db: Database, catalogue: Catalogue): Promise<Map<string, Step>> {
  const types = await read<DerivedType>(
    db,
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
        and ${inSchemas(catalogue)} and ${notOfExtension('pg_type', sql`t.oid`)} order by t.oid`,
  );
  const domains = new Map(
    catalogue.schemas.flatMap((schema) => schema.domains).map((info) => [keyOf(info), info]),
  );
  return new Map(
    types.map((type) => {
      const name = catalogue.quote(type);
      const domain = domains.get(keyOf(type));
      const object = `${domain ? 'domain' : 'type'} ${name}`;
      const create = `create ${object} as ${domain ? domainBody(catalogue, domain, type.notNull) : `(${type.fields ?? ''})`}`;
      return [name, sqlStep([create, ...commentOn(catalogue, object, type.comment)], [`drop ${object}`])];
    }),
  );
}

function domainBody({ quote }: Catalogue, domain: DomainInfo, notNull: string | null): string {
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
