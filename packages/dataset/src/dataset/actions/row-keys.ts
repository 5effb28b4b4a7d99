import { row, UnsupportedError, UsageError } from '@relset/sql-ast';
import {
  type ColumnNode,
  columnOf,
  type ExpressionNode,
  expression,
  FALSE,
  type InsertNode,
  node,
  nodeOf,
  NONE,
  type TableNode,
} from '@relset/sql-ast/plugin';
import type { TableKeys } from '../../adapter/contract.js';
import { reportedKeys, reportedTypes } from '../../database/catalogue.js';
import type { RunState } from '../../database/execute.js';

/** The columns that tell the rows of a table apart, and the one among them that the database counts up. */
export interface RowKey {
  readonly columns: readonly ColumnNode[];
  readonly generated: ColumnNode | undefined;
}

export function asksForKeys({ host, server }: RunState): boolean {
  return host.core.group(server).primary.tableKeys !== undefined;
}

/** The primary key of the definition, or else the key that the database reports. It may have no columns. */
export async function rowKeyOf(state: RunState, table: TableNode): Promise<RowKey> {
  const { definition } = table;
  if (definition?.primaryKey.length) {
    const columns = definition.primaryKey.map((property) => columnOf(table, property));
    return {
      columns,
      generated: columns.find(({ property }) => definition.columns.get(property)!.autoIncrement),
    };
  }
  const keys = await reportedKeys(state, table);
  if (!keys) return { columns: NONE, generated: undefined };
  const types = await reportedTypes(state, table);
  const column = (name: string): ColumnNode => {
    const [property] = [...(definition?.columns ?? [])].find(([, each]) => isSameName(each.name, name)) ?? [];
    return property === undefined
      ? node({ kind: 'column', table: table.alias, property: name, name, type: types.get(name) })
      : columnOf(table, property);
  };
  const { identifying, generated } = keys;
  const columns = (identifying.length > 0 || generated === undefined ? identifying : [generated]).map(column);
  return {
    columns,
    generated: columns.find(({ name }) => generated !== undefined && isSameName(name, generated)),
  };
}

/** Where an upsert fires for any key, one whose target is no key would silently insert duplicates. */
export async function checkTarget(state: RunState, { table, conflict }: InsertNode): Promise<void> {
  const names = (conflict?.target ?? NONE).flatMap((term) =>
    term.kind === 'column' ? term.name : term.kind === 'name' ? columnOf(table, term.property).name : [],
  );
  if (names.length === 0) return;
  const hasKey = ({ unique }: TableKeys): boolean =>
    unique.some(
      (key) => key.length === names.length && key.every((own) => names.some((name) => isSameName(name, own))),
    );
  const keys = await reportedKeys(state, table, hasKey);
  if (keys && !hasKey(keys))
    throw new UsageError(
      `The target of onConflict() is (${names.join(', ')}), and "${table.name}" has no unique key of just these columns. Add one, or name another target.`,
    );
}

function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function among(key: readonly ColumnNode[], keys: readonly unknown[][]): ExpressionNode {
  if (keys.length === 0) return FALSE;
  const [first, ...others] = key.map((column) => expression(column));
  return nodeOf(
    others.length > 0 ? row(first!, ...others).in(keys) : first!.in(keys.flat()),
  ) as ExpressionNode;
}

export function isColumn(term: ExpressionNode, { property }: ColumnNode): boolean {
  return (term.kind === 'column' || term.kind === 'name') && term.property === property;
}

export const NO_KEY = 'it has no definition with a primary key';

export function refusal({ host }: RunState, table: TableNode, reason: string): UnsupportedError {
  const advice = `A row of "${table.name}" cannot be read back by its key, because ${reason}. Without returning(), insertMany(), update() and delete() give a count.`;
  return new UnsupportedError('RETURNING', host.core.dialect.title, advice);
}
