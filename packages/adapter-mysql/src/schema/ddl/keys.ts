import { DatabaseError, NotFound, UnsupportedError, UsageError } from '@relset/dataset';
import type { ChangeOf, IndexSpec, TableConstraint, TableContext } from '@relset/schema/plugin';
import { t, table as define } from '@relset/sql-ast';
import { didYouMean, referenceTarget } from '@relset/sql-ast/plugin';
import { catalogue, referencing } from '../catalogue/catalogue.js';
import { describeTable, isUniqueConstraint } from '../catalogue/describe-table.js';
import { indexNeeds, isImplied, SERVER_NAMED, serves } from '../catalogue/implied-indexes.js';
import type { StoredForeignKey, StoredIndex, StoredTable } from '../catalogue/stored-table.js';
import { normalExpression } from '../drift/normal-forms.js';
import { quote, sameName } from '../sql-text.js';
import { checkLength } from './check-values.js';
import { alter, currentTable, modify } from './current-table.js';
import { dropIndexAction, indexItem, indexKind } from './index-sql.js';
import { shortenedFor } from './keyed-text.js';

/** What one statement takes from a table, and the index that it adds. */
interface KeyChange {
  readonly indexes?: readonly StoredIndex[] | undefined;
  readonly foreignKeys?: readonly StoredForeignKey[] | undefined;
  readonly column?: string | undefined;
  readonly added?: Pick<StoredIndex, 'kind' | 'terms'> | undefined;
}

/** The actions that drop these keys, and leave just the implied indexes that the table needs afterwards. */
export function keyActions(table: StoredTable, change: KeyChange, at: TableContext): string[] {
  const { indexes = [], foreignKeys = [], column, added } = change;
  const needs = indexNeeds({
    foreignKeys: table.foreignKeys.filter((key) => !foreignKeys.includes(key)),
    columns: table.columns.filter(({ name }) => name !== column),
  });
  const left = table.indexes.filter((index) => !indexes.includes(index));
  const implied = left.filter((index) => isImplied(index, table));
  const own = [...left.filter((index) => !implied.includes(index)), ...(added ? [added] : [])];
  const open = needs.filter((need) => !own.some((index) => serves(index, need)));
  const kept = implied.filter((index) =>
    open.some((need) => serves(index, need) && need.columns.length === index.terms.length),
  );

  const additions: string[] = [];
  const made: Pick<StoredIndex, 'kind' | 'terms'>[] = [...kept];
  for (const need of open.toSorted((a, b) => b.columns.length - a.columns.length)) {
    if (made.some((index) => serves(index, need))) continue;
    made.push(keyOn(need.columns));
    const name = need.key === undefined || SERVER_NAMED.test(need.key) ? '' : `${quote(need.key)} `;
    additions.push(`add index ${name}${at.list(need.columns)}`);
  }
  return [
    ...foreignKeys.map(({ name }) => `drop foreign key ${quote(name)}`),
    ...[...indexes, ...implied.filter((index) => !kept.includes(index))].map(dropIndexAction),
    ...additions,
  ];
}

function keyOn(columns: readonly string[]): Pick<StoredIndex, 'kind' | 'terms'> {
  return { kind: 'unique', terms: columns.map((column) => ({ column, descending: false })) };
}

/** A constraint or an index as CREATE TABLE and ADD take it. It tells the hooks of it, which run only after success. */
export async function keyItem(spec: IndexSpec | TableConstraint, at: TableContext): Promise<string> {
  if (spec.type === 'index') {
    const index = await at.namedIndex(spec);
    at.created('index', index);
    return indexItem(index, at);
  }
  at.created('constraint', spec);
  return at.constraintSql(spec.type === 'foreignKey' ? await withTargetColumns(spec, at) : spec);
}

type ForeignKeySpec = Extract<TableConstraint, { readonly type: 'foreignKey' }>;

/** MySQL 8.4 does not take a table's name for its primary key. */
async function withTargetColumns(spec: ForeignKeySpec, at: TableContext): Promise<ForeignKeySpec> {
  // The server takes these words, and then acts as for RESTRICT.
  if (spec.onDelete === 'set default' || spec.onUpdate === 'set default')
    throw new UnsupportedError('SET DEFAULT in a foreign key', 'MySQL');
  const { table: target, columns } = referenceTarget(spec);
  if (columns.length > 0) return spec;
  const isOwn = target.name === at.name && target.schema === at.schema && at.definition?.primaryKey.length;
  const names = isOwn
    ? at.names(at.definition.primaryKey)
    : (await catalogue.describe(at.ddl.db, target))?.primaryKey?.columns;
  if (names?.length !== spec.columns.length) {
    if (at.ddl.preview) return spec;
    throw new UsageError(
      `A foreign key of "${at.name}" needs a primary key of ${spec.columns.length} column(s) in "${target.name}".`,
    );
  }
  const keys = Object.fromEntries(names.map((name, i) => [`key${i}`, t.integer().named(name)]));
  const known = define(target.name, keys, { schema: target.schema });
  return { ...spec, target: () => names.map((_, i) => known[`key${i}`]) };
}

/** Other engines take a foreign key without a word, and forget it. */
export function checkEngine(table: StoredTable | undefined, spec: IndexSpec | TableConstraint): void {
  if (spec.type === 'foreignKey' && table && !/^(innodb|ndb)/i.test(table.engine))
    throw new UnsupportedError(
      `foreign keys in the ${table.engine} table "${table.name}"`,
      'MySQL',
      'Convert it to InnoDB.',
    );
}

export async function addKey(
  spec: IndexSpec | TableConstraint,
  at: TableContext,
  replaces?: ChangeOf<'dropConstraint'>,
): Promise<void> {
  const table = await currentTable(at);
  checkEngine(table, spec);
  const addition = `add ${await keyItem(spec, at)}`;
  if (!table) return await alter(at, [replaces && 'drop primary key', addition]);
  const old = replaces && table.indexes.find(({ kind }) => kind === 'primary');
  // This throws if there is no key, unless it need not exist.
  if (replaces && !old) at.findConstraint(replaces, []);
  const added = indexOf(spec, at);
  if (old) await refuseIfReferred(table, old, at, added);
  const keyed = shortenedFor(spec, table, at);
  for (const column of keyed)
    await checkLength(
      column,
      'A key needs a size. Give the column a larger one first, or index only its start.',
      at,
    );
  const shortened = keyed.map((column) =>
    modify({ ...column, nullable: column.nullable && spec.type !== 'primaryKey' }),
  );
  await alter(at, [...shortened, ...keyActions(table, { indexes: old ? [old] : [], added }, at), addition]);
}

function indexOf(spec: IndexSpec | TableConstraint, at: TableContext): KeyChange['added'] {
  if (spec.type === 'primaryKey' || spec.type === 'unique') return keyOn(at.names(spec.columns));
  if (spec.type !== 'index') return undefined;
  const terms = spec.terms.map(({ value, descending }) => {
    const term = at.resolve(value);
    return { column: term.kind === 'column' ? term.name : undefined, descending };
  });
  return { kind: indexKind(spec), terms };
}

/** The actions that drop an index or a key. */
export async function dropIndexActions(
  table: StoredTable,
  index: StoredIndex,
  at: TableContext,
): Promise<string[]> {
  await refuseIfReferred(table, index, at);
  return keyActions(table, { indexes: [index] }, at);
}

async function refuseIfReferred(
  table: StoredTable,
  index: StoredIndex,
  at: TableContext,
  added?: KeyChange['added'],
): Promise<void> {
  const isUnique = ({ kind }: Pick<StoredIndex, 'kind'>): boolean => kind === 'primary' || kind === 'unique';
  // The server may let a key refer to an index that is not unique, such as the one that AUTO_INCREMENT is left with.
  for (const key of isUnique(index) ? await referencing(at.ddl.db, table) : []) {
    const keys = [...table.indexes, ...(added ? [added] : [])].filter(
      (each) =>
        isUnique(each) &&
        each.terms.length === key.targetColumns.length &&
        serves(each, { columns: key.targetColumns }),
    );
    if (keys.length === 1 && keys[0] === index)
      throw new DatabaseError(
        `The foreign key "${key.name}" of "${key.table.name}" refers to this key of "${at.name}". Drop that first.`,
        { table: at.name, constraint: key.name! },
      );
  }
}

export async function dropConstraint(change: ChangeOf<'dropConstraint'>, at: TableContext): Promise<void> {
  const { db, dialect } = at.ddl;
  const table = await currentTable(at);
  const { type, name, expression } = change.constraint;
  if (!table) return await at.note(`drop the constraint ${name ?? `of the type ${type}`}`);

  const { columns } = describeTable(table, dialect);
  const condition = name === undefined && expression ? at.part.conditionSql(expression, at) : undefined;
  const meaning = async (text: string): Promise<string> =>
    (await normalExpression(db, table.name, columns, text)) ?? text;
  const candidates = [];
  for (const check of table.checks) {
    const actions = (): string[] => [`drop check ${quote(check.name)}`];
    const known = condition && (await meaning(check.expression));
    candidates.push({ type: 'check', name: check.name, columns: [], condition: known, actions });
  }
  for (const key of table.foreignKeys)
    candidates.push({
      ...key,
      type: 'foreignKey',
      actions: () => keyActions(table, { foreignKeys: [key] }, at),
    });
  for (const index of table.indexes.filter((each) => each.kind === 'primary' || isUniqueConstraint(each)))
    candidates.push({
      type: index.kind === 'primary' ? 'primaryKey' : 'unique',
      name: index.kind === 'primary' ? null : index.name,
      columns: index.terms.map(({ column }) => column!),
      actions: () => dropIndexActions(table, index, at),
    });

  // A primary key does not keep the name that it was given.
  const match =
    type === 'primaryKey' ? { ...change, constraint: { ...change.constraint, name: undefined } } : change;
  const found = at.findConstraint(match, candidates, condition && (await meaning(condition)));
  if (found) await alter(at, await found.actions());
}

/** The index of this name. To the server a unique constraint is one too. */
export function indexNamed(table: StoredTable, name: string): StoredIndex {
  const indexes = table.indexes.filter(({ kind }) => kind !== 'primary');
  const found = indexes.find((index) => sameName(index.name, name));
  if (found) return found;
  const advice = didYouMean(
    name,
    indexes.map((index) => index.name),
  );
  throw new NotFound(`"${table.name}" has no index "${name}".${advice}`, { table: table.name });
}
