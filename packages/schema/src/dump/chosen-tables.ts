import { type TableName, UsageError } from '@relset/sql-ast';
import { didYouMean, kindOf } from '@relset/sql-ast/plugin';
import type { TableInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';

/** The tables and views that the option `tables` names. */
export function chosenTables(dump: DumpContext, names: readonly TableName[]): TableInfo[] {
  if (!Array.isArray(names) || names.length === 0) {
    const given = Array.isArray(names) ? 'an empty one' : kindOf(names);
    throw new UsageError(
      `The option "tables" takes a list of names, but got ${given}. Leave it out to dump all.`,
    );
  }
  return names.map((name: TableName) => find(dump, name));
}

/** Text is a name in the current schema, or else `schema.name`, or else a name that only one schema has. */
function find({ tables, label, schemaOf }: DumpContext, given: TableName): TableInfo {
  if (typeof given !== 'string' && typeof given?.name !== 'string')
    throw new UsageError(`The option "tables" takes names or { schema, name }, but got ${kindOf(given)}.`);
  const { schema, name } = typeof given === 'string' ? { schema: undefined, name: given } : given;
  const named = tables.filter((table) => table.name === name && (schema ?? table.schema) === table.schema);
  const found =
    named.find((table) => schemaOf(table) === undefined) ??
    tables.find((table) => schema === undefined && `${table.schema}.${table.name}` === name);
  if (found || named.length === 1) return found ?? named[0]!;
  if (named.length > 1)
    throw new UsageError(
      `Several schemas have a table "${name}". Name one of: ${named.map(label).join(', ')}.`,
    );
  const text = schema === undefined ? name : `${schema}.${name}`;
  throw new UsageError(`There is no table or view "${text}" to dump.${didYouMean(text, tables.map(label))}`);
}
