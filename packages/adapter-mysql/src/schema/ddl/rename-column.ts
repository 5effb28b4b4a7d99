import type { ForeignKeyInfo, QualifiedName } from '@relset/schema';
import type { ChangeOf, TableContext } from '@relset/schema/plugin';
import { referencing } from '../catalogue/catalogue.js';
import { dependents } from '../catalogue/dependents.js';
import { describeTable, enumCheckOf } from '../catalogue/describe-table.js';
import { hasColumnName, isImplied } from '../catalogue/implied-indexes.js';
import type { StoredTable } from '../catalogue/stored-table.js';
import { mentions, quote, quoteRelation, renamed, sameName } from '../sql-text.js';
import { storedColumnSql } from './column-sql.js';
import { addCheck, dropCheck, readersOf } from './columns.js';
import { alter, columnOf, currentTable, refuseIfNeeded } from './current-table.js';
import { dropIndexAction, storedIndexItem } from './index-sql.js';
import { followColumn } from './views.js';

/** The server refuses to rename a column that an expression reads, so each is stated again with the new name. */
export async function renameColumn(
  { column, to }: ChangeOf<'renameColumn'>,
  at: TableContext,
): Promise<void> {
  const { db, dialect } = at.ddl;
  const table = await currentTable(at);
  const next = at.column(to).name;
  if (!table) return await at.alter(`rename column ${quote(at.column(column).name)} to ${quote(next)}`);
  const { name } = columnOf(table, column, at);
  const users = await dependents(table, name, db);
  refuseIfNeeded(
    `Renaming the column "${name}" of "${at.name}"`,
    at.name,
    users.filter(({ kind }) => kind !== 'view'),
  );
  const followViews = await followColumn(users, table.name, name, next, at.ddl);

  const follow = (text: string): string => renamed(text, name, next, dialect);
  const { checks, indexes } = readersOf(table, name, at);
  const enumCheck = enumCheckOf(table, name, dialect)?.name;
  const functional = indexes.filter(({ terms }) => terms.some((term) => term.column === undefined));
  const computed = table.columns.filter((each) =>
    mentions(each.generated?.expression ?? each.default, name, dialect),
  );
  const implied = indexes.find(
    (index) => isImplied(index, table) && hasColumnName(index) && index.terms[0]!.column === name,
  );
  const renaming = [
    ...checks.map(dropCheck),
    ...functional.map(dropIndexAction),
    `rename column ${quote(name)} to ${quote(next)}`,
    ...computed.map((each) => `modify column ${follow(storedColumnSql(each))}`),
    implied && `rename index ${quote(implied.name)} to ${quote(freeIndexName(table, next))}`,
  ];
  const additions = [
    ...functional.map((index) => `add ${storedIndexItem({ ...index, body: follow(index.body) })}`),
    ...checks.map((check) =>
      addCheck({
        ...check,
        name: check.name === enumCheck ? at.part.enumCheckName(at.name, next) : check.name,
        expression: follow(check.expression),
      }),
    ),
  ];
  // A new check or expression needs a copy of the table, in which the server cannot rename a column of a foreign key.
  const keys = await keysOn(table, name, at);
  if (keys.length === 0) await alter(at, [...renaming, ...additions]);
  else if (computed.length > 0)
    await withoutKeys(keys, table, name, next, at, () => alter(at, [...renaming, ...additions]));
  else for (const actions of [renaming, additions]) if (actions.length > 0) await alter(at, actions);
  await followViews();
}

function freeIndexName({ indexes }: StoredTable, column: string): string {
  let name = column;
  for (let number = 2; indexes.some((index) => sameName(index.name, name)); number++)
    name = `${column}_${number}`;
  return name;
}

function isSame(a: QualifiedName, b: QualifiedName): boolean {
  return a.schema === b.schema && a.name === b.name;
}

/** The foreign keys from a column, and those to it. */
async function keysOn(table: StoredTable, column: string, { ddl }: TableContext): Promise<ForeignKeyInfo[]> {
  const own = describeTable(table, ddl.dialect).foreignKeys.filter(({ columns }) => columns.includes(column));
  const others = (await referencing(ddl.db, table)).filter(
    (key) =>
      key.targetColumns.includes(column) && !(isSame(key.table, table) && key.columns.includes(column)),
  );
  return [...own, ...others];
}

/** Runs a rename while some foreign keys are dropped. They come back whether or not it succeeds. */
async function withoutKeys(
  keys: readonly ForeignKeyInfo[],
  table: StoredTable,
  column: string,
  to: string,
  at: TableContext,
  rename: () => Promise<void>,
): Promise<void> {
  const dropped: ForeignKeyInfo[] = [];
  let name = column;
  const list = (owner: QualifiedName, columns: readonly string[]): string =>
    at.list(columns.map((each) => (each === column && isSame(owner, table) ? name : each)));
  try {
    for (const key of keys) {
      await at.ddl.run(`alter table ${quoteRelation(key.table)} drop foreign key ${quote(key.name!)}`);
      dropped.push(key);
    }
    await rename();
    name = to;
  } finally {
    for (const { table: owner, target, ...key } of dropped)
      await at.ddl.run(
        `alter table ${quoteRelation(owner)} add constraint ${quote(key.name!)} foreign key ${list(owner, key.columns)} ` +
          `references ${quoteRelation(target)} ${list(target, key.targetColumns)} on delete ${key.onDelete} on update ${key.onUpdate}`,
      );
  }
}
