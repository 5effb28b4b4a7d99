import { sql } from '@relset/sql-ast';
import {
  expression,
  type ExpressionNode,
  type OrderNode,
  toCondition,
  tokenize,
  toOrder,
  walk,
} from '@relset/sql-ast/plugin';
import type { IndexInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { need } from './features.js';
import { defaultName, isSameName, shortHash } from './names.js';
import type { IndexSpec } from './specs.js';
import { words } from './words.js';

/** The given name, or `table_columns_index`. An expression counts as its functions and columns, and a hash. */
export function indexName(table: TableContext, spec: Pick<IndexSpec, 'name' | 'terms'>, number = 1): string {
  const parts = (): string[] =>
    spec.terms.flatMap((term) => (conditions.has(term) ? [] : nameParts(table.resolve(term.value))));
  return spec.name ?? defaultName(table.name, parts(), number > 1 ? `${number}_index` : 'index');
}

/**
 * The name for a new index. A renamed table or column keeps the default names of its indexes, by which migrations refer
 * to them. So a default name that is taken gets a number, unless this same index has taken it.
 */
export async function freeIndexName(table: TableContext, spec: IndexSpec): Promise<string> {
  for (let number = 1; ; number++) {
    const name = indexName(table, spec, number);
    if (spec.name !== undefined || !(await table.part.isNameTaken?.(name, table))) return name;
    const { indexes = [] } = (await table.describeIfKnown()) ?? {};
    if (indexes.some((index) => isSameName(table.ddl.dialect, index.name, name) && isOn(table, index, spec)))
      return name;
  }
}

/** The columns that the terms of an index read, in order. */
export function columnsRead(table: TableContext, { terms }: Pick<IndexSpec, 'terms'>): string[] {
  const names: string[] = [];
  for (const { value } of terms)
    walk(table.resolve(value), (node) => void (node.kind === 'column' && names.push(node.name)));
  return names;
}

/** Whether an index reads the columns that these terms read. A server rewords an expression, but not its columns. */
export function isOn(table: TableContext, index: IndexInfo, spec: Pick<IndexSpec, 'terms'>): boolean {
  const { dialect } = table.ddl;
  const wanted = columnsRead(table, spec);
  if (index.columns.length === index.terms.length && spec.terms.every(({ value }) => value.kind !== 'raw'))
    return (
      wanted.length === index.columns.length &&
      wanted.every((name, i) => isSameName(dialect, index.columns[i]!, name))
    );
  const read = index.terms.flatMap(
    ({ column, expression }) => column ?? [...tokenize(expression!, dialect)].map(({ value }) => value),
  );
  return wanted.every((name) => read.some((word) => isSameName(dialect, word, name)));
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

/** The terms that stand for a condition. An index has the same name with and without one. */
const conditions = new WeakSet<OrderNode>();

/** NULL equals nothing, so a unique index with this term refuses just what the partial one would. */
function withWhereAsTerm({ where, ...spec }: IndexSpec): IndexSpec {
  const term = toOrder(sql`case when ${expression(toCondition(where))} then 1 end`);
  conditions.add(term);
  return { ...spec, terms: [...spec.terms, term] };
}

/** An index as this database is to have it. Throws if it cannot. */
export function checkIndex(table: TableContext, given: IndexSpec): IndexSpec {
  const emulated =
    given.emulateWhere && given.where !== undefined && !table.part.features.includes('partial indexes');
  const spec = emulated ? withWhereAsTerm(given) : given;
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
  return spec;
}

export async function createIndex(table: TableContext, spec: IndexSpec): Promise<void> {
  const index = await table.namedIndex(spec);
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
