import { foreignKey, index, primaryKey, unique, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  columnName,
  type ColumnSpec,
  constraintSpec,
  isPromise,
  kindOf,
  specOf,
  type TableNode,
} from '@relset/sql-ast/plugin';
import type { IndexSpec } from '../definition/specs.js';
import type { AlterTable, DropOptions } from '../types.js';
import type { ConstraintMatch, TableChange } from './changes.js';

/** What a column's type may declare, and `setType` cannot change. */
const NOT_TYPE: readonly (keyof ColumnSpec)[] = [
  'name',
  'primaryKey',
  'unique',
  'index',
  'references',
  'generated',
];

/** The steps that a function describes. */
export function collectChanges(table: TableNode, change: (a: AlterTable) => unknown): TableChange[] {
  if (typeof change !== 'function') {
    throw new UsageError(
      `alterTable() takes a function such as (a) => a.addColumn(...), but got ${kindOf(change)}.`,
    );
  }
  const steps: TableChange[] = [];
  let open = true;
  const builder: AlterTable = builderOf(table, (step) => {
    if (!open) throw new UsageError('A change came after the function of alterTable() had returned.');
    if ('column' in step && typeof step.column !== 'string') {
      throw new UsageError(`${step.type}() takes the name of a column, but got ${kindOf(step.column)}.`);
    }
    steps.push(step);
    return builder;
  });
  const result = change(builder);
  open = false;
  if (!isPromise(result)) return steps;
  result.catch(() => {});
  throw new UsageError('The function of alterTable() only lists changes, and must not be async.');
}

function dropOptions(call: string, options: DropOptions | undefined): DropOptions | undefined {
  checkOptions(`${call}()`, options, ['ifExists', 'cascade']);
  return options;
}

function checkName(call: string, name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw new UsageError(
    `${call}() takes names as text, but got ${name === '' ? 'an empty one' : kindOf(name)}.`,
  );
}

function builderOf({ definition }: TableNode, add: (step: TableChange) => AlterTable): AlterTable {
  const drop = (call: string, constraint: ConstraintMatch, options: DropOptions | undefined): AlterTable =>
    add({ ...dropOptions(call, options), type: 'dropConstraint', constraint });
  const a: AlterTable = {
    addColumn(property, type) {
      const spec = specOf(type, `The type of "${property}"`);
      const name =
        spec.name ?? definition?.columns.get(property)?.name ?? columnName(property, definition?.naming);
      return add({ type: 'addColumn', definition: { ...spec, property, name } });
    },
    dropColumn: (column, options) =>
      add({ ...dropOptions('dropColumn', options), type: 'dropColumn', column }),
    renameColumn: (column, to) => add({ type: 'renameColumn', column, to }),
    setType(column, type, options) {
      checkOptions('setType()', options, ['using']);
      const to = specOf(type, `The new type of "${column}"`);
      const extra = NOT_TYPE.find((key) => to[key] !== undefined);
      if (extra)
        throw new UsageError(`setType() changes only a type. Give "${column}" one without ${extra}.`);
      if (to.default !== undefined) a.dropDefault(column);
      if (to.nullable) a.setNullable(column);
      add({ type: 'setType', column, to, using: options?.using });
      return to.default === undefined ? a : a.setDefault(column, to.default);
    },
    setDefault(column, value) {
      if (value !== undefined && typeof value !== 'function')
        return add({ type: 'setDefault', column, value });
      throw new UsageError(`setDefault() takes a value or an SQL expression, but got ${kindOf(value)}.`);
    },
    dropDefault: (column) => add({ type: 'dropDefault', column }),
    setNotNull: (column) => add({ type: 'setNotNull', column }),
    setNullable: (column) => add({ type: 'setNullable', column }),
    addIndex: (terms, options) => a.addConstraint(index(terms, options)),
    dropIndex(which, options) {
      checkOptions('dropIndex()', options, ['ifExists', 'concurrently']);
      const spec =
        typeof which === 'string' ? { name: which, terms: [] } : (constraintSpec(index(which)) as IndexSpec);
      return add({ ...options, type: 'dropIndex', index: spec });
    },
    renameIndex: (name, to) =>
      add({ type: 'renameIndex', name: checkName('renameIndex', name), to: checkName('renameIndex', to) }),
    validateConstraint: (name) =>
      add({ type: 'validateConstraint', name: checkName('validateConstraint', name) }),
    addConstraint(constraint) {
      const spec = constraintSpec(constraint);
      return add(
        spec.type === 'index'
          ? { type: 'addIndex', index: spec }
          : { type: 'addConstraint', constraint: spec },
      );
    },
    dropConstraint(constraint, options) {
      const spec =
        typeof constraint === 'string' ? { name: constraint, type: undefined } : constraintSpec(constraint);
      if (spec.type === 'index') throw new UsageError('An index is dropped with dropIndex().');
      if (spec.type === 'custom' && spec.name === undefined)
        throw new UsageError('Drop this constraint by its name.');
      return drop('dropConstraint', spec, options);
    },
    addPrimaryKey: (columns, options) => a.addConstraint(primaryKey(columns, options)),
    dropPrimaryKey: (options) => drop('dropPrimaryKey', { type: 'primaryKey' }, options),
    addForeignKey: (columns, target, options) => a.addConstraint(foreignKey(columns, target, options)),
    dropForeignKey(columns, options) {
      const listed = constraintSpec(unique(columns)) as ConstraintMatch;
      return drop('dropForeignKey', { type: 'foreignKey', columns: listed.columns }, options);
    },
  };
  return a;
}
