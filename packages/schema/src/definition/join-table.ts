import { index, primaryKey, t, table, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  type ColumnDefinition,
  columnType,
  expression,
  isPlainObject,
  nodeOf,
  type TableDefinition,
} from '@relset/sql-ast/plugin';
import type { Operation } from '../operations/operation.js';
import type { JoinTableOptions } from '../types.js';
import { createTableOperation } from './create-table.js';
import { relationOf } from './names.js';

const OPTIONS = ['name', 'schema', 'naming', 'comment', 'ifNotExists', 'onDelete', 'onUpdate', 'deferrable'];
const SERIALS: Readonly<Record<string, string>> = {
  smallserial: 'smallint',
  serial: 'integer',
  bigserial: 'bigint',
};

interface Target {
  readonly owner: TableDefinition;
  readonly column: ColumnDefinition;
}

export function joinTableOperation(
  keys: Readonly<Record<string, unknown>>,
  options: JoinTableOptions = {},
): Operation {
  checkOptions('createJoinTable()', options, OPTIONS);
  if (!isPlainObject(keys) || Object.keys(keys).length !== 2) {
    throw new UsageError(
      'createJoinTable() takes two columns with their tables, as in { albumId: albums, tagId: tags }.',
    );
  }
  const { name, schema, naming, comment, ifNotExists, ...actions } = options;
  const properties = Object.keys(keys);
  const targets = properties.map((property) => targetOf(keys[property]));
  const columns = targets.map(({ owner, column }) => {
    const { family, sqlType, size, precision, scale, values, asString, zone, element, collation } = column;
    const plain = typeof sqlType === 'string' ? (SERIALS[sqlType.toLowerCase()] ?? sqlType) : sqlType;
    const type = columnType({
      family,
      sqlType: plain,
      size,
      precision,
      scale,
      values,
      asString,
      zone,
      element,
      storedAs: column.storedAs,
      collation,
    });
    return type.references(() => expression(owner.source.columns.get(column.property)!), actions);
  });
  const definition = table(
    name ??
      targets
        .map(({ owner }) => owner.name)
        .sort()
        .join('_'),
    Object.fromEntries(properties.map((property, i) => [property, columns[i]!])),
    {
      schema,
      naming: naming ?? targets[0]!.owner.naming,
      comment,
      constraints: () => [primaryKey(properties), index(properties.toReversed())],
    },
  );
  return createTableOperation(definition, { ifNotExists });
}

/** A column, the key of a defined table, or the integer `id` of a table that is only named. */
function targetOf(target: unknown): Target {
  const given = nodeOf(target);
  if (given?.kind === 'column' && given.owner) {
    return { owner: given.owner, column: given.owner.columns.get(given.property)! };
  }
  const { definition: owner, name, schema } = relationOf('createJoinTable', target);
  if (!owner) return targetOf(table(name, { id: t.id() }, { schema }));
  if (owner.primaryKey.length === 1) return { owner, column: owner.columns.get(owner.primaryKey[0]!)! };
  throw new UsageError(
    `"${name}" has no primary key of one column. Give createJoinTable() the column to refer to.`,
  );
}
