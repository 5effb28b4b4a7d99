import { defaultName } from '../definition/names.js';
import type { CheckInfo, ConstraintInfo, IndexInfo, IndexTermInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';
import { call, list, literal, object, template } from './literals.js';
import { type NamedTable, propertiesOf, type Reference } from './naming.js';

/** Columns as the `constraints` function names them. */
export function columnList(table: NamedTable, columns: readonly string[]): string {
  return list(propertiesOf(table, columns).map((property) => `c.${property}`));
}

export function commentSource(
  { statesComments }: NamedTable,
  { comment }: Pick<ConstraintInfo, 'comment'>,
): string | undefined {
  return statesComments && comment !== null ? literal(comment) : undefined;
}

/** The name of a constraint, unless it is the one that the database would choose. */
function ownName(
  { part }: DumpContext,
  { info }: NamedTable,
  key: ConstraintInfo,
  type: 'primaryKey' | 'unique' | 'foreignKey',
): string | undefined {
  return key.name === null || key.name === part.usualName?.(info.name, type, key, info)
    ? undefined
    : literal(key.name);
}

export function keyOptions(
  dump: DumpContext,
  table: NamedTable,
  key: ConstraintInfo,
  type: 'primaryKey' | 'unique',
): string | undefined {
  return object({
    name: ownName(dump, table, key, type),
    deferrable: deferrableSource(key),
    comment: commentSource(table, key),
  });
}

function deferrableSource({ deferrable }: ConstraintInfo): string | boolean | undefined {
  return deferrable === 'immediate' ? literal(deferrable) : deferrable;
}

/** The arguments of a foreign key that follow its columns. */
export function referenceArguments(
  dump: DumpContext,
  table: NamedTable,
  { key, target, targetProperties }: Reference,
): [target: string, options: string | undefined] {
  const columns = targetProperties.map((property) => `${target.variable}.${property}`);
  const options = object({
    name: ownName(dump, table, key, 'foreignKey'),
    onDelete: key.onDelete !== 'no action' && literal(key.onDelete),
    onUpdate: key.onUpdate !== 'no action' && literal(key.onUpdate),
    deferrable: deferrableSource(key),
    notValid: key.valid === false,
    comment: commentSource(table, key),
  });
  return [`() => ${columns.length === 1 ? columns[0] : list(columns)}`, options];
}

export function checkSource(table: NamedTable, check: CheckInfo): string {
  const { name, expression, valid } = check;
  return call(
    'check',
    template(expression),
    object({
      name: name !== null && literal(name),
      notValid: valid === false,
      comment: commentSource(table, check),
    }),
  );
}

export function indexSource(table: NamedTable, index: IndexInfo): string {
  const { name, terms, include } = index;
  const plain = terms.every((term) => term.column !== null && term.collation === null);
  const classes = terms.map(({ operatorClass }) =>
    operatorClass === null ? 'undefined' : literal(operatorClass),
  );
  const options = object({
    name: !(plain && name === defaultName(table.info.name, index.columns, 'index')) && literal(name),
    unique: index.unique,
    method: index.method !== null && literal(index.method),
    operatorClass:
      terms.some((term) => term.operatorClass) && (terms.length === 1 ? classes[0] : list(classes)),
    include: include.length > 0 && columnList(table, include),
    with: index.with && storageSource(index.with),
    where: index.where !== null && template(index.where),
    comment: commentSource(table, index),
  });
  return call('index', list(terms.map((term) => termSource(table, term))), options);
}

function storageSource(options: NonNullable<IndexInfo['with']>): string | undefined {
  const fields = Object.entries(options).map(([name, value]) => [
    /^[a-z_]\w*$/.test(name) ? name : literal(name),
    typeof value === 'string' ? literal(value) : String(value),
  ]);
  return object(Object.fromEntries(fields));
}

function termSource(
  table: NamedTable,
  { column, expression, collation, descending, nulls }: IndexTermInfo,
): string {
  return [
    column === null ? template(expression!) : `c.${table.properties.get(column)}`,
    collation !== null && `collate(${literal(collation)})`,
    (descending || nulls) && call(descending ? 'desc' : 'asc', object({ nulls: nulls && literal(nulls) })),
  ]
    .filter(Boolean)
    .join('.');
}
