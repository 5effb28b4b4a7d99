import {
  node,
  type OutputColumn,
  rawNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  type TableNode,
  valueNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { resultColumns } from '../adapter/columns.js';
import type { RunSql, TableKeys } from '../adapter/contract.js';
import type { Request } from '../plugins/types.js';
import { viewpointIn } from '../viewpoint/viewpoint.js';
import { dispatch } from './dispatch.js';
import { requestFor, type RunState } from './execute.js';

/** A look-up for a request that has passed the hooks needs only their core. */
type Asker = Omit<RunState, 'host'> & {
  readonly host: Pick<RunState['host'], 'core'> & Partial<Pick<RunState['host'], 'locateTable'>>;
};

const OPEN = { columns: [], open: true };

/**
 * Runs an adapter's own SQL on the primary, or in the open transaction. `before` a read, it runs where that will, which
 * may be a replica. Hooks and the log do not see it.
 */
export function adapterSql(state: Asker, before?: Request): RunSql {
  const routed = before?.statement.kind === 'select' && { statement: before.statement, fresh: before.fresh };
  return async (text, values = []) =>
    (await dispatch(state.host.core, { ...lookUp(state, text, values), ...routed }, true)).rows;
}

function lookUp(
  { server, signal, timeout, settings }: Asker,
  text: string,
  values: Request['values'],
): Request {
  return {
    text,
    values,
    shape: OPEN,
    statement: rawNode(text),
    settings,
    server,
    signal,
    timeout,
    fresh: true,
  };
}

/** A table with the schema in which a plugin will have statements find it. */
export async function located(state: Asker, table: TableNode): Promise<TableNode> {
  if (table.schema !== undefined) return table;
  const schema = await state.host.locateTable?.(table, lookUp(state, '', []));
  return schema === undefined ? table : node({ ...table, schema });
}

/** The types that the database reports for a table's columns. */
export async function reportedTypes(
  state: Asker,
  table: TableNode,
  before?: Request,
): Promise<ReadonlyMap<string, ValueType>> {
  const { core } = state.host;
  const group = core.group(state.server);
  const key = cacheKey(state, table);
  let types = core.columnTypes.get(key);
  if (!types) {
    types = await group.primary.columnTypes(await located(state, table), adapterSql(state, before));
    if (types.size > 0) core.columnTypes.set(key, types);
  }
  return types;
}

/** What `reportedTypes` remembers. */
export function knownTypes(state: Asker, table: TableNode): ReadonlyMap<string, ValueType> | undefined {
  return state.host.core.columnTypes.get(cacheKey(state, table));
}

function cacheKey(state: Asker, { schema, name }: TableNode): string {
  const { core } = state.host;
  // A name means another table under another search path, or under another role through "$user".
  const { searchPath, settings } = viewpointIn(core, state);
  return JSON.stringify([core.group(state.server).name, searchPath, settings.get('role'), schema, name]);
}

/** The keys that the database reports for a table, if its adapter asks. Remembered ones count only if they `serve`. */
export async function reportedKeys(
  state: RunState,
  table: TableNode,
  serve: (keys: TableKeys) => boolean = () => true,
): Promise<TableKeys | undefined> {
  const { core } = state.host;
  const { primary } = core.group(state.server);
  if (!primary.tableKeys) return undefined;
  const key = cacheKey(state, table);
  let keys = core.tableKeys.get(key);
  if (!keys || !serve(keys))
    core.tableKeys.set(key, (keys = await primary.tableKeys(await located(state, table), adapterSql(state))));
  return keys;
}

/** Whether RETURNING only repeats what a write to a table was given. It gives a promise only if it has to ask. */
export function echoesWritesTo(state: RunState, table: TableNode): boolean | Promise<boolean> {
  const { core } = state.host;
  const { name, primary } = core.group(state.server);
  if (!primary.echoesWrites) return false;
  const key = `${name}\0${table.schema}\0${table.name}`;
  return (
    core.echoing.get(key) ??
    primary.echoesWrites(table, adapterSql(state)).then((echoes) => (core.echoing.set(key, echoes), echoes))
  );
}

/** The columns that the database may change in any update of a table. It gives a promise only if its adapter asks. */
export function selfUpdatingIn(state: RunState, table: TableNode): Promise<readonly string[]> | undefined {
  if (!state.host.core.group(state.server).primary.tableKeys) return undefined;
  return reportedKeys(state, table).then((keys) => keys?.selfUpdating ?? []);
}

/** The name and type of each column of a query, which runs with a limit of 0. */
export async function reportedColumnsOf(state: RunState, query: SelectNode): Promise<OutputColumn[]> {
  const { core } = state.host;
  const empty = selectNode(subqueryNode(query, 'described'), { limit: valueNode(0) });
  const request = { ...requestFor(state, empty), name: undefined, stored: true, fresh: true };
  const { stored } = await dispatch(core, request, true);
  const adapter = core.group(state.server).primary;
  return resultColumns(request.shape!, stored!.fields, (field) => adapter.typeOf(field));
}
