import { NotNullViolation, type Row } from '@relset/dataset';
import { dialectOf, placeOf } from '@relset/dataset/plugin';
import { checkOptions, nodeOf } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import type { Info } from '../class/recipe.js';
import { addedColumns, hasDefault } from '../constraints/filled.js';
import { uniqueKeysOf } from '../constraints/unique-keys.js';
import { isViolation, violationErrors } from '../constraints/violations.js';
import { changedColumns } from '../instance/changes.js';
import { onOwnShard, ownShard } from '../instance/location.js';
import type { Instance } from '../instance/types.js';
import { misfit } from '../validation/column-fit.js';
import { type FieldErrors, ValidationError } from '../validation/errors.js';
import { isTaken } from '../validation/uniqueness.js';
import { atomically, overrides } from '../write/transaction.js';
import type { BulkUpdate, ModelPlugin, Statement, Write } from './types.js';

/**
 * Validates what the table's definition says: NOT NULL, types, sizes and unique keys. Where a constraint refuses a
 * save all the same, the save throws a ValidationError for its field, and an open transaction goes on.
 *
 * @example class User extends model(db, users).use(autoValidations()) {}
 */
export function autoValidations(): ModelPlugin;
export function autoValidations(options?: object): ModelPlugin {
  checkOptions('autoValidations()', options, []);
  return { name: 'autoValidations', setup: () => ({ validate, send, sendMany }) };
}

/** A field for which the model's own rules have a message gets no second one. */
async function validate(
  found: FieldErrors,
  instance: Instance,
  write: Write | undefined,
): Promise<FieldErrors> {
  const model = infoOf(instance);
  const errors = new Map(Object.entries(found));
  for (const name of changedColumns(model, instance)) {
    const message = !errors.has(name) && judge(model, name, instance[name]);
    if (message) errors.set(name, [message]);
  }
  const added = instance.isNew ? addedColumns(onOwnShard(model, instance, model.rows)) : [];
  for (const key of uniqueKeysOf(model.definition)) {
    // A plugin that adds a column also keeps the rows with other values in it out of sight.
    const columns = key.columns.filter((name) => instance[name] !== undefined || !added.includes(name));
    if (!key.plain || columns.length === 0 || columns.some((name) => errors.has(name))) continue;
    if (!(await isTaken(model, instance, columns))) continue;
    const chosen = addedColumns(onOwnShard(model, instance, model.rows));
    errors.set(columns.find((name) => !chosen.includes(name)) ?? columns[0]!, ['is already taken']);
  }
  // A later hook may still give a value, and then the database has the last word.
  const hooked = write && (overrides(instance, 'beforeSave') || overrides(instance, 'beforeCreate'));
  const required = instance.isNew && (!hooked || errors.size > 0) ? missing(model, instance, added) : {};
  return { ...required, ...Object.fromEntries(errors) };
}

function judge(model: Info, name: string, value: unknown): string | undefined {
  const column = model.definition.columns.get(name)!;
  if (value === undefined || nodeOf(value)) return undefined;
  // A JSON column that cannot hold NULL stores JSON's own.
  if (value === null) return column.nullable || column.family === 'json' ? undefined : 'is required';
  return misfit(dialectOf(model.db), column, value);
}

/** The errors for the columns that would be NULL in a new row, and may not be. */
function missing(
  { definition, plugins }: Info,
  values: Readonly<Row>,
  added: readonly string[],
): FieldErrors {
  const filled = [...added, ...plugins.flatMap(({ fills = [] }) => fills)];
  const lacking = [...definition.columns.values()].filter(
    (column) =>
      values[column.property] === undefined &&
      !column.nullable &&
      !hasDefault(column) &&
      !filled.includes(column.property),
  );
  return Object.fromEntries(lacking.map(({ property }) => [property, ['is required']]));
}

async function send(statement: Statement, next: (statement: Statement) => Promise<void>): Promise<void> {
  const { model, instance, action, server, values, target } = statement;
  if (action === 'destroy') return await next(statement);
  try {
    // A statement that fails takes its transaction with it, but a savepoint only itself.
    const nested = placeOf(model.db, server).transaction;
    await (nested ? atomically(model.db, server, () => next(statement)) : next(statement));
  } catch (cause) {
    const errors = await violationErrors(statement, cause);
    if (!errors) throw cause;
    // The database names only the first column that lacks a value.
    const others =
      cause instanceof NotNullViolation &&
      action === 'create' &&
      missing(infoOf(instance), values, addedColumns(target));
    throw new ValidationError(model.name, { ...errors, ...others }, { cause });
  }
}

/** Shares the statement unless something may be wrong. Then each instance's own save finds out what. */
async function sendMany(update: BulkUpdate, next: (update: BulkUpdate) => Promise<void>): Promise<void> {
  const { instances, values } = update;
  const model = infoOf(instances[0]!);
  const doubtful =
    Object.entries(values).some(([name, value]) => judge(model, name, value)) ||
    uniqueKeysOf(model.definition).some(({ columns }) => columns.some((name) => name in values));
  try {
    if (!doubtful) return await atomically(model.db, ownShard(model, instances[0]!), () => next(update));
  } catch (error) {
    if (!isViolation(error)) throw error;
  }
  for (const instance of instances) await instance.save();
}
