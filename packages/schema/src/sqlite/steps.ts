import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { columnConstraints, type ColumnDefinition, nodeOf } from '@relset/sql-ast/plugin';
import type { Alteration, Steps } from '../alter/alteration.js';
import { findConstraint } from '../alter/find-constraint.js';
import { addIndex, dropIndex } from '../alter/indexes.js';
import type { Step, StepOf } from '../alter/steps.js';
import { need } from '../definition/abilities.js';
import { columnSql, isRowidKey } from '../definition/column-sql.js';
import { constraintName, constraintSql, referencesSql } from '../definition/constraint-sql.js';
import { createIndex } from '../definition/index-sql.js';
import { read } from '../introspection/read.js';
import type { Clause } from './clauses.js';
import { dropColumn } from './drop-column.js';
import { rebuild, tableText } from './rebuild.js';
import { setType } from './set-type.js';
import { insertion } from './table-text.js';
import { bare, normalForm, tokenTree } from './tokens.js';

/** Whether a step may need more than SQLite's own ALTER TABLE. */
export function mayRebuild(step: Step): boolean {
  if (step.type === 'addColumn') return !isPlain(step.definition);
  return step.type !== 'renameColumn' && step.type !== 'addIndex' && step.type !== 'dropIndex';
}

/** Whether ADD COLUMN can add a column to a table that has rows. It cannot compute, store or check their values. */
function isPlain(column: ColumnDefinition): boolean {
  const { primaryKey, unique, generated, references, nullable, default: fallback } = column;
  if (primaryKey || unique || generated?.stored) return false;
  if (fallback === undefined || fallback === null) return generated ? !references : nullable;
  return !references && !nodeOf(fallback) && !(typeof fallback === 'string' && fallback.includes('\0'));
}

/** What a rebuild runs depends on the table's text at that moment, which a preview may not know. */
function rebuilding<S extends Step>(
  perform: (step: S, at: Alteration) => Promise<void>,
): (step: S, at: Alteration) => Promise<void> {
  return async (step, at) => {
    need(at.ddl.dialect, { CASCADE: 'cascade' in step && step.cascade });
    // A primary key takes several rebuilds, each from the text that the last has left.
    const several = step.type === 'addConstraint' && step.constraint.type === 'primaryKey';
    if (!at.ddl.preview || (!several && (await at.isKnown()))) return await perform(step, at);
    const column = 'column' in step ? ` ${at.quoted(step.column)}` : '';
    const added = step.type === 'addConstraint' ? ` ${constraintSql(at.subject, step.constraint)}` : '';
    await at.note(`rebuild for ${step.type}${column}${added}`);
  };
}

/** Gives a column this clause in place of those of the given types, unless that changes nothing. */
async function setClause(
  at: Alteration,
  property: string,
  types: Clause['type'][],
  clause?: string,
): Promise<void> {
  const table = await at.table();
  const text = await tableText(at.ddl, table);
  const column = text.column(at.column(table, property).name)!;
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

async function addColumn({ definition }: StepOf<'addColumn'>, at: Alteration): Promise<void> {
  const { ddl, subject } = at;
  const specs = columnConstraints(definition);
  const clauses = specs.flatMap((spec) => {
    if (spec.type === 'index' || (spec.type === 'primaryKey' && isRowidKey(subject, definition))) return [];
    const key = spec.type === 'unique' ? 'unique' : 'primary key';
    return [
      constraintName(subject, spec) + (spec.type === 'foreignKey' ? referencesSql(subject, spec) : key),
    ];
  });
  const column = [columnSql(subject, definition), ...clauses].join(' ');
  const isKey = definition.primaryKey || definition.unique;
  if (isPlain(definition) || (!isKey && !ddl.preview && (await isEmpty(at)))) {
    await at.alter(`add column ${column}`);
  } else if (!(await at.isKnown())) {
    await at.note(`rebuild for addColumn ${column}`);
  } else {
    const table = await at.table();
    const text = await tableText(ddl, table);
    await rebuild(ddl, table, text, [text.addColumn(column)]);
  }
  ddl.created({
    type: 'column',
    table: subject.relation,
    name: definition.name,
    comment: definition.comment,
  });
  for (const spec of specs) if (spec.type === 'index') await createIndex(ddl, subject, spec);
}

async function isEmpty({ ddl, subject }: Alteration): Promise<boolean> {
  return (await read(ddl.db, sql`select 1 from ${sql.raw(subject.quoted)} limit 1`)).length === 0;
}

const CONSTRAINTS: readonly Clause['type'][] = ['primaryKey', 'unique', 'check', 'foreignKey'];

export const sqliteSteps: Steps = {
  addColumn,
  dropColumn: rebuilding(dropColumn),
  renameColumn: ({ column, to }, at) => at.alter(`rename column ${at.quoted(column)} to ${at.quoted(to)}`),
  setType: rebuilding(setType),
  setDefault: rebuilding(async (step, at) =>
    setClause(at, step.column, ['default'], `default ${await at.defaultSql(step)}`),
  ),
  dropDefault: rebuilding(({ column }, at) => setClause(at, column, ['default'])),
  setNotNull: rebuilding(({ column }, at) => setClause(at, column, ['notNull', 'null'], 'not null')),
  setNullable: rebuilding(async ({ column }, at) => {
    if (at.column(await at.table(), column).primaryKey) {
      throw new DatabaseError(`The column "${column}" is in the primary key. Drop the key first.`);
    }
    await setClause(at, column, ['notNull']);
  }),
  addIndex,
  dropIndex,
  addConstraint: rebuilding(async ({ constraint }, at) => {
    const { ddl, subject } = at;
    const { name, comment } = constraint;
    // As on PostgreSQL. SQLite would keep a NULL in a key, or put a row number in its place.
    for (const column of constraint.type === 'primaryKey' ? constraint.columns : []) {
      await setClause(at, column, ['notNull', 'null'], 'not null');
    }
    const table = await at.table();
    const text = await tableText(ddl, table);
    await rebuild(ddl, table, text, [text.addConstraint(constraintSql(subject, constraint))]);
    ddl.created({ type: 'constraint', table: subject.relation, name, comment });
  }),
  dropConstraint: rebuilding(async (step, at) => {
    const table = await at.table();
    const text = await tableText(at.ddl, table);
    const candidates = text.clauses
      .filter(({ type }) => CONSTRAINTS.includes(type))
      .map((clause) => ({
        ...clause,
        clause,
        condition: clause.type === 'check' ? normalForm(clause.body) : undefined,
      }));
    const { expression } = step.constraint;
    const found = findConstraint(
      at,
      step,
      candidates,
      expression && normalForm(bare(tokenTree(at.subject.condition(expression)))),
    );
    if (found) await rebuild(at.ddl, table, text, text.remove([found.clause]));
  }),
};
