import { columnConstraints } from '@relset/sql-ast/plugin';
import type { Alteration, Steps } from '../alter/alteration.js';
import { type Candidate, describeMatch, findConstraint } from '../alter/find-constraint.js';
import { addIndex, dropIndex } from '../alter/indexes.js';
import type { StepOf } from '../alter/steps.js';
import { columnSql, ENUM_SUFFIX } from '../definition/column-sql.js';
import { createIndex } from '../definition/index-sql.js';
import { defaultName } from '../definition/names.js';
import { isPlain } from '../introspection/constraints.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import type { ConstraintInfo } from '../introspection/types.js';
import type { DropOptions } from '../types.js';
import { addConstraint } from './add-constraint.js';
import { checkGeneratedDependents } from './generated-dependents.js';
import { setType } from './set-type.js';
import { checkVirtualColumns } from './virtual-columns.js';

const PROBE = 'relset_probe';

function drop(at: Alteration, what: string, name: string, { ifExists, cascade }: DropOptions): Promise<void> {
  return at.alter(
    `drop ${what} ${ifExists ? 'if exists ' : ''}${at.subject.quote(name)}${cascade ? ' cascade' : ''}`,
  );
}

export const postgresSteps: Steps = {
  async addColumn({ definition }, at) {
    const { ddl, subject } = at;
    await checkVirtualColumns(ddl, [definition]);
    await at.alter(`add column ${columnSql(subject, definition)}`);
    ddl.created({
      type: 'column',
      table: subject.relation,
      name: definition.name,
      comment: definition.comment,
    });
    for (const spec of columnConstraints(definition)) {
      await (spec.type === 'index' ? createIndex(ddl, subject, spec) : addConstraint(ddl, subject, spec));
    }
  },
  async dropColumn(step, at) {
    const { name } = at.subject.column(step.column);
    if (!step.cascade) await checkGeneratedDependents(at, name);
    await drop(at, 'column', name, step);
  },
  async renameColumn({ column, to }, at) {
    const { subject } = at;
    const table = await at.tableIfKnown();
    await at.alter(`rename column ${at.quoted(column)} to ${at.quoted(to)}`);
    // The old name of an enum's check must be free for a new column of the old name.
    const check = table && enumCheckOf(table, subject.column(column).name, subject.dialect);
    const name = defaultName(subject.name, subject.names([to]), ENUM_SUFFIX);
    if (check && check.name !== name) {
      await at.alter(`rename constraint ${subject.quote(check.name!)} to ${subject.quote(name)}`);
    }
  },
  setType,
  setDefault: async (step, at) =>
    await at.alter(`alter column ${at.quoted(step.column)} set default ${await at.defaultSql(step)}`),
  dropDefault: ({ column }, at) => at.alter(`alter column ${at.quoted(column)} drop default`),
  setNotNull: ({ column }, at) => at.alter(`alter column ${at.quoted(column)} set not null`),
  setNullable: ({ column }, at) => at.alter(`alter column ${at.quoted(column)} drop not null`),
  addIndex,
  dropIndex,
  addConstraint: ({ constraint }, { ddl, subject }) => addConstraint(ddl, subject, constraint),
  async dropConstraint(step, at) {
    const { constraint } = step;
    // A check is found by adding a twin of it, which a preview cannot do.
    if (constraint.name === undefined && at.ddl.preview && (constraint.expression || !(await at.isKnown())))
      return await at.note(`drop the ${describeMatch(at, constraint)}`);
    const name = constraint.name ?? (await serverName(step, at));
    if (name !== undefined) await drop(at, 'constraint', name, step);
  },
};

async function serverName(step: StepOf<'dropConstraint'>, at: Alteration): Promise<string | undefined> {
  const { expression } = step.constraint;
  // The server rewords a condition, so the one to compare with must pass through it too.
  if (expression) await at.alter(`add constraint ${PROBE} check (${at.subject.sql(expression)}) not valid`);
  const table = await at.table();
  if (expression) await at.alter(`drop constraint ${PROBE}`);
  const checks = table.checkConstraints.map((check) => ({
    ...check,
    type: 'check',
    condition: check.expression,
  }));
  const candidates: (Candidate & ConstraintInfo)[] = [
    ...(table.primaryKey ? [{ ...table.primaryKey, type: 'primaryKey' }] : []),
    ...table.uniqueConstraints.map((key) => ({ ...key, type: 'unique' })),
    ...table.foreignKeys.map((key) => ({ ...key, type: 'foreignKey' })),
    ...checks.filter(({ name }) => name !== PROBE),
  ];
  // The last match is dropped. A plain one is what the step describes, and its temporal or unenforced twin is not.
  candidates.sort((a, b) => Number(isPlain(a)) - Number(isPlain(b)));
  const condition = checks.find(({ name }) => name === PROBE)?.condition;
  return findConstraint(at, step, candidates, condition)?.name ?? undefined;
}
