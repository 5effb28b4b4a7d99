import {
  CheckViolation,
  type DatabaseError,
  ExclusionViolation,
  ForeignKeyViolation,
  NotNullViolation,
  type Row,
  UniqueViolation,
} from '@relset/dataset';
import { datasetOf, dialectOf, runningLike, withRequestContext } from '@relset/dataset/plugin';
import {
  type ConstraintSpec,
  node,
  nodeOf,
  NONE,
  referenceTarget,
  selectNode,
  tokenize,
} from '@relset/sql-ast/plugin';
import { whereEqual } from '../class/keys.js';
import type { ModelInfo } from '../class/model-info.js';
import type { Statement } from '../plugins/types.js';
import type { FieldErrors } from '../validation/errors.js';
import { addedColumns, hasDefault } from './filled.js';
import { columnsIn } from './unique-keys.js';

const MESSAGES = [
  [UniqueViolation, 'is already taken'],
  [NotNullViolation, 'is required'],
  [ForeignKeyViolation, 'refers to a row that does not exist'],
  [CheckViolation, 'is not valid'],
  [ExclusionViolation, 'conflicts with another row'],
] as const;

export function isViolation(error: unknown): boolean {
  return MESSAGES.some(([Kind]) => error instanceof Kind);
}

/** The errors for a constraint that has refused the values of a statement; or undefined for any other failure. */
export async function violationErrors(
  statement: Statement,
  error: unknown,
): Promise<FieldErrors | undefined> {
  const { model, target } = statement;
  const message = MESSAGES.find(([Kind]) => error instanceof Kind)?.[1];
  const violation = error as DatabaseError;
  if (!message) return undefined;
  const named = violation.columns ?? (violation.column === undefined ? undefined : [violation.column]);
  if (error instanceof ForeignKeyViolation && !named && violation.constraint === undefined) {
    const keys = await brokenReferences(statement);
    return keys && fieldErrors(keys.length > 0 ? keys : [[]], message, addedColumns(target));
  }
  const columns = named
    ? propertiesNamed(model, named)
    : constraintColumns(model, violation.constraint ?? '');
  if (!isOwn(statement, violation, columns)) return undefined;
  // A check of several columns does not say which of them is wrong.
  const unclear = error instanceof CheckViolation && columns.length > 1;
  return fieldErrors([unclear ? [] : columns], message, addedColumns(target));
}

/** As in the rule `unique`, a key's error goes to its first column. One that the user cannot choose is passed over. */
function fieldErrors(keys: readonly (readonly string[])[], message: string, added: string[]): FieldErrors {
  const fields = keys.map((columns) => columns.find((name) => !added.includes(name)) ?? columns[0] ?? 'base');
  return Object.fromEntries(fields.map((field) => [field, [message]]));
}

/** Whether the row itself broke the constraint, and neither a trigger's write nor a row that refers to it. */
function isOwn({ model, action }: Statement, violation: DatabaseError, columns: readonly string[]): boolean {
  const { name, primaryKey } = model.definition;
  const [own, table] = [name.toLowerCase(), (violation.table ?? name).toLowerCase()];
  if (violation instanceof ForeignKeyViolation && action === 'update')
    return table === own && String(columns) !== String(primaryKey);
  // The database names the partition that would have held the row.
  return table === own || (table.startsWith(`${own}_`) && columns.length > 0);
}

function propertiesNamed({ definition, db }: ModelInfo, names: readonly string[]): string[] {
  const fold = (name: string): string => (dialectOf(db).foldsNames ? name.toLowerCase() : name);
  const columns = [...definition.columns.values()];
  return names.flatMap((name) => columns.find((column) => fold(column.name) === fold(name))?.property ?? []);
}

/**
 * The columns of a constraint that the definition names. Any other goes by what the database calls it: a name such
 * as `albums_sold_check`, or the text of its condition.
 */
function constraintColumns(model: ModelInfo, constraint: string): readonly string[] {
  const { constraints, columns, name, primaryKey } = model.definition;
  const spec = constraints.find((each) => each.name === constraint);
  if (spec)
    return 'columns' in spec ? spec.columns : columnsIn('terms' in spec ? spec.terms : [spec.expression]);
  if (constraint === `${name}_pkey`) return primaryKey;
  // A condition that starts with a quoted column may be cut down to that column's name.
  const [start] = propertiesNamed(model, [constraint]);
  const [shortest] = constraints
    .flatMap((each) => (each.type === 'check' && !each.name ? [columnsIn([each.expression])] : []))
    .filter(([first]) => first !== undefined && first === start)
    .sort((a, b) => a.length - b.length);
  if (shortest) return shortest;
  const tokens = [...tokenize(constraint, dialectOf(model.db))];
  if (tokens.length > 1) {
    const words = tokens.filter(({ kind }) => kind === 'word' || kind === 'name').map(({ value }) => value);
    return [...new Set(propertiesNamed(model, words))];
  }
  let rest = `_${constraint.startsWith(`${name}_`) ? constraint.slice(name.length + 1) : constraint}_`;
  const places = new Map<string, number>();
  // The longest first, since `artist_id` holds `id`.
  for (const column of [...columns.values()].sort((a, b) => b.name.length - a.name.length)) {
    const at = rest.indexOf(`_${column.name}_`);
    if (at < 0) continue;
    places.set(column.property, at);
    rest = rest.replace(`_${column.name}_`, '_'.repeat(column.name.length + 2));
  }
  return [...places.keys()].sort((a, b) => places.get(a)! - places.get(b)!);
}

/**
 * Where the database does not say which foreign key failed, each is looked up. It gives undefined for an update that
 * may have failed since other rows refer to this one.
 */
async function brokenReferences(statement: Statement): Promise<(readonly string[])[] | undefined> {
  const { model, values, action } = statement;
  const missing: (readonly string[])[] = [];
  const unknown: (readonly string[])[] = [];
  for (const spec of model.definition.constraints) {
    if (spec.type !== 'foreignKey') continue;
    if (action === 'update' && !spec.columns.some((name) => Object.hasOwn(values, name))) continue;
    const holds = await referenceHolds(statement, spec);
    if (holds !== true) (holds === false ? missing : unknown).push(spec.columns);
  }
  if (missing.length > 0) return missing;
  if (unknown.length === 1) return unknown;
  const rekeyed =
    action === 'update' && model.definition.primaryKey.some((name) => Object.hasOwn(values, name));
  return rekeyed ? undefined : [];
}

async function referenceHolds(
  { model, instance, values, target }: Statement,
  spec: ConstraintSpec & { type: 'foreignKey' },
): Promise<boolean | undefined> {
  const row: Row = Object.fromEntries(spec.columns.map((name) => [name, values[name] ?? instance[name]]));
  const unset = (name: string): boolean =>
    instance.isNew && row[name] === undefined && !hasDefault(model.definition.columns.get(name)!);
  if (spec.columns.some((name) => values[name] === null || row[name] === null)) return true;
  if (spec.columns.some((name) => unset(name) && !addedColumns(target).includes(name))) return true;
  const { table, columns } = referenceTarget(spec);
  const key = Object.values(row);
  if (columns.length === 0 || key.some((value) => value === undefined || nodeOf(value))) return undefined;
  const { name, schema } = table;
  const from = node({ kind: 'table', schema, name, alias: name, definition: table, scopes: NONE });
  const parents = withRequestContext(runningLike(datasetOf(model.db, selectNode(from)), target), {
    current: true,
    followUp: true,
  });
  return !(await whereEqual(
    parents,
    columns.map(({ property }) => property),
    key,
  ).isEmpty());
}
