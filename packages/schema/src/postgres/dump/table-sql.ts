import { words } from '../../definition/words.js';
import type { TableInfo } from '../../introspection/types.js';
import type { DumpContext } from '../../part/dump-part.js';
import type { ColumnDetail, TableDetail } from './objects/relations.js';

/**
 * The statements for a table that no definition can state, with the defaults that `info` has. A partition is made
 * alone and then attached, since its columns may have another order, other defaults and more NOT NULL than its parent's.
 */
export function tableSql(dump: DumpContext, info: TableInfo, detail: TableDetail): string[] {
  const { name, parents, partitionKey, bound, method, columns } = detail;
  const isPartition = bound !== null;
  const defaults = new Map(info.columns.map((column) => [column.name, column.default]));
  const listed = columns
    .filter(({ local }) => local || isPartition)
    .map((column) =>
      words(
        `\n    ${column.quoted} ${column.type}`,
        valueClause(column, defaults.get(column.name)!),
        column.notNull && (isPartition || column.constraint?.local !== false) && notNull(dump, column),
      ),
    );
  // An heir may add a NOT NULL of its own to a column that it does not list.
  for (const column of isPartition ? [] : columns)
    if (!column.local && column.constraint?.local)
      listed.push(`\n    ${notNull(dump, column, column.quoted)}`);
  const create = words(
    `create ${info.options.unlogged ? 'unlogged ' : ''}table ${name} (${listed.join(',')})`,
    !isPartition && parents.length > 0 && `inherits (${parents.join(', ')})`,
    partitionKey !== null && `partition by ${partitionKey}`,
    method !== null && `using ${method}`,
  );
  const changes = isPartition ? [] : columns.flatMap((column) => changesToInherited(column));
  return [
    create,
    ...changes.map((change) => `alter table only ${name} ${change}`),
    ...(isPartition ? [`alter table only ${parents[0]} attach partition ${name} ${bound}`] : []),
  ];
}

function valueClause(column: ColumnDetail, fallback: string | null): string | false {
  const { generated, expression, parentExpression } = column;
  if (generated === '') return fallback !== null && `default ${fallback}`;
  // Before PostgreSQL 16, an heir may not repeat the expression.
  return (
    expression !== parentExpression &&
    `generated always as (${expression}) ${generated === 's' ? 'stored' : 'virtual'}`
  );
}

function notNull({ quote }: DumpContext, { constraint }: ColumnDetail, column?: string): string {
  const name = constraint !== null && `constraint ${quote(constraint.name)}`;
  return words(name, 'not null', column, constraint?.noInherit && 'no inherit');
}

/** Where the column of an heir differs from what it inherits. */
function changesToInherited(column: ColumnDetail): string[] {
  const { quoted: name, expression, parentExpression } = column;
  const changes = parentExpression && !expression ? [`alter column ${name} drop default`] : [];
  if (!column.local && column.generated && expression !== parentExpression)
    changes.push(`alter column ${name} set expression as (${expression})`);
  if (!column.local && column.notNull && !column.constraint && !column.parentIsNotNull)
    changes.push(`alter column ${name} set not null`);
  return changes;
}
