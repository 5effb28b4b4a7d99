import { UsageError } from '@relset/sql-ast';
import {
  type ConstraintSpec,
  encode,
  type ExpressionNode,
  type OrderNode,
  quoteTable,
  toColumn,
  toCondition,
  valueTypes,
  walk,
} from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';
import { need } from './abilities.js';
import { defaultName, shortHash } from './names.js';
import type { Subject } from './subject.js';

export type IndexSpec = Extract<ConstraintSpec, { readonly type: 'index' }>;

/** The given name, or `table_columns_index`. An expression counts as its functions and columns, and a hash. */
export function indexName(subject: Subject, spec: Pick<IndexSpec, 'name' | 'terms'>): string {
  const parts = (): string[] => spec.terms.flatMap(({ value }) => nameParts(subject.resolve(value)));
  return spec.name ?? defaultName(subject.name, parts(), 'index');
}

// The hash is of the expression's own words and values, not of its SQL, which differs between the databases.
function nameParts(term: ExpressionNode): string[] {
  if (term.kind === 'column') return [term.name];
  const words: string[] = [];
  const details: unknown[] = [];
  walk(term, (node) => {
    if (node.kind === 'column' || node.kind === 'call' || node.kind === 'custom') words.push(node.name);
    else if (node.kind === 'collate') words.push(node.collation);
    else if (node.kind === 'value')
      details.push(typeof node.value === 'bigint' ? `${node.value}` : node.value);
    else if (node.kind === 'raw') details.push(node.parts);
    else if (node.kind === 'subscript') details.push(node.key);
    else details.push('operator' in node ? node.operator : node.kind);
  });
  return details.length > 0 ? [...words, shortHash(JSON.stringify(details))] : words;
}

export function checkIndex({ dialect }: Subject, spec: IndexSpec): void {
  need(dialect, {
    'index methods': spec.method !== undefined && spec.method !== 'btree',
    'operator classes': spec.operatorClass,
    INCLUDE: spec.include?.length,
    CONCURRENTLY: spec.concurrently,
    'full-text indexes': spec.fullText,
    'spatial indexes': spec.spatial,
    'NULLS FIRST or LAST in an index': spec.terms.some((term) => term.nulls),
  });
  if (spec.spatial && (spec.fullText || (spec.method ?? 'gist') !== 'gist')) {
    throw new UsageError('A spatial index is a GiST index. Leave out `method` and `fullText`.');
  }
  if (spec.fullText && spec.terms.some((term) => term.descending || term.nulls)) {
    throw new UsageError('A full-text index has no order. Give it plain columns.');
  }
}

export async function createIndex(ddl: DdlContext, subject: Subject, spec: IndexSpec): Promise<void> {
  checkIndex(subject, spec);
  const name = indexName(subject, spec);
  const sqlite = subject.dialect.name === 'sqlite';
  const method = spec.method ?? (spec.fullText ? 'gin' : spec.spatial ? 'gist' : undefined);
  const include = spec.include?.map((column) => subject.sql(toColumn(column))) ?? [];
  const words = [
    spec.unique ? 'create unique index' : 'create index',
    spec.concurrently && 'concurrently',
    sqlite
      ? `${quoteTable(subject.dialect, { schema: subject.schema, name })} on ${subject.quote(subject.name)}`
      : `${subject.quote(name)} on ${subject.quoted}`,
    method !== undefined && !sqlite && `using ${subject.quote(method.toLowerCase())}`,
    `(${termsSql(subject, spec)})`,
    include.length > 0 && `include (${include.join(', ')})`,
    spec.where !== undefined && `where ${subject.condition(toCondition(spec.where))}`,
  ];
  await ddl.run(words.filter(Boolean).join(' '));
  ddl.created({ type: 'index', table: subject.relation, name, comment: spec.comment });
}

function termsSql(subject: Subject, spec: IndexSpec): string {
  const { operatorClass, terms } = spec;
  const keys = spec.fullText
    ? [documentSql(subject, spec)]
    : terms.map((term) => keySql(subject, term.value));
  const classes = typeof operatorClass === 'object' ? operatorClass : keys.map(() => operatorClass);
  if (classes.length !== keys.length) {
    throw new UsageError(
      `operatorClass lists ${classes.length} classes, but the index has ${keys.length} keys.`,
    );
  }
  return keys
    .map((key, i) => {
      const name = classes[i]?.split('.').map((part) => subject.quote(part));
      return key + (name ? ` ${name.join('.')}` : '') + directionSql(terms[i]!);
    })
    .join(', ');
}

function keySql(subject: Subject, term: ExpressionNode): string {
  if (term.kind === 'collate')
    return `${keySql(subject, term.operand)} collate ${subject.quote(term.collation)}`;
  return term.kind === 'name' || term.kind === 'column' ? subject.sql(term) : `(${subject.sql(term)})`;
}

function directionSql({ descending, nulls }: OrderNode): string {
  return (descending ? ' desc' : '') + (nulls ? ` nulls ${nulls}` : '');
}

/** A query uses the index only if it has this same expression. */
function documentSql(subject: Subject, { terms, fullText }: IndexSpec): string {
  const { dialect } = subject;
  const language = typeof fullText === 'object' ? fullText.language : 'simple';
  const text = terms.map((term) => `coalesce(${subject.sql(term.value)}, '')`).join(` || ' ' || `);
  const literal = dialect.literal(encode(dialect, language, valueTypes.text, 'store', 'language'));
  return `(to_tsvector(${literal}::regconfig, ${text}))`;
}
