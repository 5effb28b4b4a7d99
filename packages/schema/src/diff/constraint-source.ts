import { primaryKeyOf } from '../check/compare-columns.js';
import type { ColumnPair, ConstraintPair, TablePair } from '../check/pairs.js';
import type { ConstraintState, ForeignKeyState, IndexState, KeyState, TableState } from '../check/state.js';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { defaultName } from '../definition/names.js';
import { call, type Fields, list, literal, object, template } from '../dump/literals.js';
import { isEnumText } from '../dump/type-source.js';
import type { IndexTermInfo } from '../introspection/types.js';
import { columnTypeSource, keySource } from './column-source.js';
import { type Plan, relationSource } from './plan.js';

export function namesSource(names: readonly string[]): string {
  return list(names.map(literal));
}

function nameSource({ name }: ConstraintState): string | false {
  return name !== null && literal(name);
}

export function keyOptions(key: KeyState | ForeignKeyState, more: Fields = {}): string | undefined {
  return object({
    name: nameSource(key),
    ...more,
    deferrable: key.deferrable === 'immediate' ? "'immediate'" : key.deferrable,
  });
}

/** The arguments of a foreign key that follow its columns. */
export function referenceArguments(plan: Plan, key: ForeignKeyState): [string, string | undefined] {
  const { onDelete, onUpdate, notValid } = key;
  const actions = {
    onDelete: onDelete !== 'no action' && literal(onDelete),
    onUpdate: onUpdate !== 'no action' && literal(onUpdate),
  };
  return [targetSource(plan, key), keyOptions(key, { ...actions, notValid })];
}

/** A table's name means its primary key. Other columns need a definition, which has only them. */
function targetSource({ context, impact }: Plan, { target, targetColumns }: ForeignKeyState): string {
  const table = impact.tableOf('to', target)?.to;
  const info = context.unmanaged.find(
    (other) => other.name === target.name && context.dump.schemaOf(other) === target.schema,
  );
  const key = table ? primaryKeyOf(table) : (info?.primaryKey?.columns ?? []);
  if (JSON.stringify(key) === JSON.stringify(targetColumns) || targetColumns.length === 0)
    return relationSource(target);
  const properties = targetColumns.map((name, i) => (keySource(name) === name ? name : `$${i}`));
  const columns = targetColumns.map((name, i) => {
    const column = table?.columns.find((each) => each.name === name);
    const type = column ? columnTypeSource(context, column) : "t.custom('')";
    return `${properties[i]}: ${type}${properties[i] === name ? '' : `.named(${literal(name)})`}`;
  });
  const options = object({ schema: target.schema !== undefined && literal(target.schema) });
  const definition = call('table', literal(target.name), `{ ${columns.join(', ')} }`, options);
  return `() => ${properties.length === 1 ? `${definition}.${properties[0]}` : `Object.values(${definition})`}`;
}

export function indexArguments(
  table: TableState,
  index: IndexState,
  concurrently = false,
): [string, string | undefined] {
  const { name, terms, include } = index;
  const plain = terms.flatMap(({ column, collation }) =>
    column === null || collation !== null ? [] : column,
  );
  const classes = terms.map(({ operatorClass }) =>
    operatorClass === null ? 'undefined' : literal(operatorClass),
  );
  const storage = Object.entries(index.with).map(
    ([option, value]) => `${keySource(option)}: ${typeof value === 'string' ? literal(value) : value}`,
  );
  const options = object({
    name:
      !(plain.length === terms.length && name === defaultName(table.name, plain, 'index')) &&
      nameSource(index),
    unique: index.unique,
    method: index.method !== null && literal(index.method),
    operatorClass:
      terms.some((term) => term.operatorClass) && (terms.length === 1 ? classes[0] : list(classes)),
    include: include.length > 0 && namesSource(include),
    with: storage.length > 0 && `{ ${storage.join(', ')} }`,
    where: index.where !== null && template(index.where),
    concurrently,
  });
  return [list(terms.map(termSource)), options];
}

function termSource({ column, expression, collation, descending, nulls }: IndexTermInfo): string {
  const refinements = [
    collation !== null && `.collate(${literal(collation)})`,
    (descending || nulls) && call(descending ? '.desc' : '.asc', object({ nulls: nulls && literal(nulls) })),
  ].filter(Boolean);
  if (column !== null && refinements.length === 0) return literal(column);
  return (column === null ? template(expression!) : `col(${literal(column)})`) + refinements.join('');
}

/** A constraint as `constraints` and `addConstraint` take it. */
export function constraintSource(plan: Plan, table: TableState, constraint: ConstraintState): string {
  switch (constraint.kind) {
    case 'primary key':
      return call('primaryKey', namesSource(constraint.columns), keyOptions(constraint));
    case 'unique constraint':
      return call('unique', namesSource(constraint.columns), keyOptions(constraint));
    case 'foreign key':
      return call('foreignKey', namesSource(constraint.columns), ...referenceArguments(plan, constraint));
    case 'check':
      return call(
        'check',
        template(constraint.expression),
        object({ name: nameSource(constraint), notValid: constraint.notValid }),
      );
    case 'index':
      return call('index', ...indexArguments(table, constraint));
    case 'constraint':
      return call(
        'customConstraint',
        `rawNode(${literal(constraint.expression)})`,
        object({ name: nameSource(constraint) }),
      );
  }
}

/** The check that `t.enum` would add with a column. */
export function enumCheckPair(
  { context }: Plan,
  table: TablePair,
  { to: column }: ColumnPair,
): ConstraintPair | undefined {
  const { type, sqlType } = column!;
  if (type.family !== 'enum' || !isEnumText(context.dialect, type.values!, sqlType)) return undefined;
  const name = defaultName(table.to!.name, [column!.name], ENUM_SUFFIX);
  return table.constraints.find(
    ({ to }) => to?.kind === 'check' && to.name === name && to.values && !to.notValid,
  );
}
