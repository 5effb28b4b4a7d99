import { type ExpressionNode, type OrderNode, toCondition, walk } from '@relset/sql-ast/plugin';
import type { TableContext } from '../part/ddl-part.js';
import { need } from './features.js';
import { defaultName, shortHash } from './names.js';
import type { IndexSpec } from './specs.js';
import { words } from './words.js';

/** The given name, or `table_columns_index`. An expression counts as its functions and columns, and a hash. */
export function indexName(table: TableContext, spec: Pick<IndexSpec, 'name' | 'terms'>): string {
  const parts = (): string[] => spec.terms.flatMap(({ value }) => nameParts(table.resolve(value)));
  return spec.name ?? defaultName(table.name, parts(), 'index');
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

export function checkIndex(table: TableContext, spec: IndexSpec): void {
  need(table, {
    'partial indexes': spec.where !== undefined,
    'index methods': spec.method !== undefined && spec.method !== 'btree',
    'operator classes': spec.operatorClass,
    INCLUDE: spec.include?.length,
    CONCURRENTLY: spec.concurrently,
    'full-text indexes': spec.fullText,
    'spatial indexes': spec.spatial,
    'index storage options': Object.keys(spec.with ?? {}).length,
    'NULLS FIRST or LAST in an index': spec.terms.some((term) => term.nulls),
  });
}

export async function createIndex(table: TableContext, spec: IndexSpec): Promise<void> {
  checkIndex(table, spec);
  const index = { ...spec, name: indexName(table, spec) };
  await table.ddl.run(table.part.indexSql(index, table));
  table.created('index', index);
}

/** The part of CREATE INDEX from its keys on. */
export function indexBody(table: TableContext, spec: IndexSpec): string {
  const keys = spec.terms.map((term) => keySql(table, term.value) + directionSql(term));
  return words(`(${keys.join(', ')})`, whereSql(table, spec));
}

export function whereSql(table: TableContext, { where }: IndexSpec): string | undefined {
  return where === undefined ? undefined : `where ${table.part.conditionSql(toCondition(where), table)}`;
}

export function keySql(table: TableContext, term: ExpressionNode): string {
  if (term.kind === 'collate') return `${keySql(table, term.operand)} collate ${table.quote(term.collation)}`;
  return term.kind === 'name' || term.kind === 'column' ? table.sql(term) : `(${table.sql(term)})`;
}

export function directionSql({ descending, nulls }: OrderNode): string {
  return (descending ? ' desc' : '') + (nulls ? ` nulls ${nulls}` : '');
}
