import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { columnConstraints, type ColumnDefinition, nodeOf } from '@relset/sql-ast/plugin';
import type { ChangeOf, TableChange } from '../alter/changes.js';
import { columnIn, quotedColumn, typeForDefault } from '../alter/columns.js';
import { findConstraint } from '../alter/find-constraint.js';
import { columnSql, defaultSql } from '../definition/column-sql.js';
import { constraintName, constraintSql, referencesSql } from '../definition/constraint-sql.js';
import { createIndex } from '../definition/index-sql.js';
import { read } from '../introspection/read.js';
import type { ChangeHooks, TableContext } from '../part/ddl-part.js';
import type { Clause } from './clauses.js';
import { dropColumn } from './drop-column.js';
import { withFoundForm } from './forms/find.js';
import { hasForms } from './forms/recognize.js';
import { checkImplicitKeys, pinImplicitKeys } from './implicit-keys.js';
import { rebuild, tableText } from './rebuild.js';
import { renameIndex } from './rename-index.js';
import { setType } from './set-type.js';
import { checkStrictType } from './strict.js';
import { insertion } from './table-text.js';
import { bare, normalForm, tokenTree } from './tokens.js';

/** Whether a step may need more than SQLite's own ALTER TABLE. */
export function mayRebuild(change: TableChange): boolean {
  if (change.type === 'addColumn') return !isPlain(change.definition);
  return !['renameColumn', 'addIndex', 'dropIndex', 'renameIndex'].includes(change.type);
}

/** Whether ADD COLUMN can add a column to a table that has rows. It cannot compute, store or check their values. */
function isPlain(column: ColumnDefinition): boolean {
  const { primaryKey, unique, generated, references, nullable, default: fallback } = column;
  if (primaryKey || unique || generated?.stored) return false;
  if (fallback === undefined || fallback === null) return generated ? !references : nullable;
  return !references && !nodeOf(fallback) && !(typeof fallback === 'string' && fallback.includes('\0'));
}

/** What a rebuild runs depends on the table's text at that moment, which a preview may not know. */
function rebuilding<S extends TableChange>(
  perform: (change: S, at: TableContext) => Promise<void>,
): (change: S, at: TableContext) => Promise<void> {
  return async (change, at) => {
    // A primary key takes several rebuilds, each from the text that the last has left.
    const several = change.type === 'addConstraint' && change.constraint.type === 'primaryKey';
    if (!at.ddl.preview || (!several && (await at.isKnown()))) return await perform(change, at);
    const column = 'column' in change ? ` ${quotedColumn(at, change.column)}` : '';
    const added = change.type === 'addConstraint' ? ` ${constraintSql(at, change.constraint)}` : '';
    await at.note(`rebuild for ${change.type}${column}${added}`);
  };
}

/** Gives a column this clause in place of those of the given types, unless that changes nothing. */
async function setClause(
  at: TableContext,
  property: string,
  types: Clause['type'][],
  clause?: string,
): Promise<void> {
  const table = await at.describe();
  const text = await tableText(at.ddl, table);
  const column = text.column(columnIn(at, table, property).name)!;
  const old = column.clauses.filter(({ type }) => types.includes(type));
  if (
    clause === undefined
      ? old.length === 0
      : clause === 'not null' && old.some(({ type }) => type === 'notNull')
  ) {
    return;
  }
  await rebuild(at.ddl, table, text, [
    ...text.remove(old),
    ...(clause ? [insertion(column.end, ` ${clause}`)] : []),
  ]);
}

async function addColumn({ definition: given }: ChangeOf<'addColumn'>, at: TableContext): Promise<void> {
  const { ddl } = at;
  const definition = given.primaryKey ? { ...given, nullable: false } : given;
  if (!given.autoIncrement && (await at.describeIfKnown())?.options.strict)
    checkStrictType(given.property, ddl.dialect.typeName(given));
  const specs = columnConstraints(definition);
  await checkImplicitKeys(at, specs);
  const clauses = specs.flatMap((spec) => {
    if (spec.type === 'index' || (spec.type === 'primaryKey' && definition.autoIncrement)) return [];
    const key = spec.type === 'unique' ? 'unique' : 'primary key';
    return [constraintName(at, spec) + (spec.type === 'foreignKey' ? referencesSql(at, spec) : key)];
  });
  const column = [columnSql(at, definition), ...clauses].join(' ');
  const isKey = definition.primaryKey || definition.unique;
  if (isPlain(definition) || (!isKey && !ddl.preview && (await isEmpty(at)))) {
    await at.alter(`add column ${column}`);
  } else if (!(await at.isKnown())) {
    await at.note(`rebuild for addColumn ${column}`);
  } else {
    const table = await at.describe();
    const text = await tableText(ddl, table);
    await rebuild(ddl, table, text, [text.addColumn(column)]);
  }
  at.created('column', definition);
  for (const spec of specs) if (spec.type === 'index') await createIndex(at, spec);
}

async function isEmpty(at: TableContext): Promise<boolean> {
  return (await read(at.ddl.db, sql`select 1 from ${sql.raw(at.quoted)} limit 1`)).length === 0;
}

const CONSTRAINTS: readonly Clause['type'][] = ['primaryKey', 'unique', 'check', 'foreignKey'];

export const sqliteChanges: Partial<ChangeHooks> = {
  addColumn,
  renameIndex,
  dropColumn: rebuilding(dropColumn),
  setType: rebuilding(setType),
  setDefault: rebuilding(async (change, at) => {
    const { column, value } = change;
    let type = await typeForDefault(at, change);
    if (type && !at.column(column).type && hasForms(type)) type = await withFoundForm(at, column, type);
    await setClause(at, column, ['default'], `default ${defaultSql(at, column, value, type)}`);
  }),
  dropDefault: rebuilding(({ column }, at) => setClause(at, column, ['default'])),
  setNotNull: rebuilding(({ column }, at) => setClause(at, column, ['notNull', 'null'], 'not null')),
  setNullable: rebuilding(async ({ column }, at) => {
    if (columnIn(at, await at.describe(), column).primaryKey) {
      throw new DatabaseError(`The column "${column}" is in the primary key. Drop the key first.`);
    }
    await setClause(at, column, ['notNull']);
  }),
  addConstraint: rebuilding(async ({ constraint }, at) => {
    const { ddl } = at;
    // As on PostgreSQL. SQLite would keep a NULL in a key, or put a row number in its place.
    for (const column of constraint.type === 'primaryKey' ? constraint.columns : []) {
      await setClause(at, column, ['notNull', 'null'], 'not null');
    }
    const table = await at.describe();
    const text = await tableText(ddl, table);
    await rebuild(ddl, table, text, [text.addConstraint(constraintSql(at, constraint))]);
    at.created('constraint', constraint);
  }),
  dropConstraint: rebuilding(async (change, at) => {
    const table = await at.describe();
    const text = await tableText(at.ddl, table);
    const candidates = text.clauses
      .filter(({ type }) => CONSTRAINTS.includes(type))
      .map((clause) => ({
        ...clause,
        clause,
        condition: clause.type === 'check' ? normalForm(clause.body) : undefined,
      }));
    const { expression } = change.constraint;
    const found = findConstraint(
      at,
      change,
      candidates,
      expression && normalForm(bare(tokenTree(at.part.conditionSql(expression, at)))),
    );
    if (!found) return;
    if (found.type === 'primaryKey') await pinImplicitKeys(at, table);
    // The table may refer to itself, and then has a new text.
    const current = await tableText(at.ddl, table);
    await rebuild(
      at.ddl,
      table,
      current,
      current.remove([current.clauses[text.clauses.indexOf(found.clause)]!]),
    );
  }),
};
