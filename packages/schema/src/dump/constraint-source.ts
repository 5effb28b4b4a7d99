import { defaultName } from '../definition/names.js';
import type { CheckInfo, ConstraintInfo, IndexInfo, IndexTermInfo } from '../introspection/types.js';
import type { Catalogue } from './catalogue.js';
import { call, list, literal, object, template } from './literals.js';
import { type NamedTable, propertiesOf, type Reference } from './naming.js';

/** Columns as the `constraints` function names them. */
export function columnList(table: NamedTable, columns: readonly string[]): string {
  return list(propertiesOf(table, columns).map((property) => `c.${property}`));
}

/** The name of a constraint, unless it is the one that PostgreSQL would choose. */
function ownName(
  { dialect }: Catalogue,
  { info }: NamedTable,
  { name, columns }: ConstraintInfo,
  suffix: 'pkey' | 'key' | 'fkey',
): string | undefined {
  const usual = [info.name, ...(suffix === 'pkey' ? [] : columns), suffix].join('_');
  return name === null || (dialect.name === 'postgres' && name === usual) ? undefined : literal(name);
}

export function keyOptions(
  catalogue: Catalogue,
  table: NamedTable,
  key: ConstraintInfo,
  suffix: 'pkey' | 'key',
): string | undefined {
  return object({ name: ownName(catalogue, table, key, suffix) });
}

/** The arguments of a foreign key that follow its columns. */
export function referenceArguments(
  catalogue: Catalogue,
  table: NamedTable,
  { key, target, targetProperties }: Reference,
): [target: string, options: string | undefined] {
  const columns = targetProperties.map((property) => `${target.variable}.${property}`);
  const options = object({
    name: ownName(catalogue, table, key, 'fkey'),
    onDelete: key.onDelete !== 'no action' && literal(key.onDelete),
    onUpdate: key.onUpdate !== 'no action' && literal(key.onUpdate),
    deferrable: key.deferrable === 'immediate' ? "'immediate'" : key.deferrable,
  });
  return [`() => ${columns.length === 1 ? columns[0] : list(columns)}`, options];
}

export function checkSource({ name, expression }: CheckInfo): string {
  return call('check', template(expression), object({ name: name !== null && literal(name) }));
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
    where: index.where !== null && template(index.where),
  });
  return call('index', list(terms.map((term) => termSource(table, term))), options);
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
