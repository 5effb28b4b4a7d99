import { NotFound, type Row } from '@relset/dataset';
import { queryOf, withQuery } from '@relset/dataset/plugin';
import { type Instance, markStored, type ModelInfo, modelOf, storedValue } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { SourceNode } from '@relset/sql-ast/plugin';
import { keysAmong } from '../keys/conditions.js';
import { identityReader } from '../keys/tokens.js';
import { onShardOf } from '../models.js';
import { columnsOf, pin } from '../sql/queries.js';

/** Whether two objects have the same value in a column, as keys are matched. */
export function agreeIn({ definition }: ModelInfo, name: string, a: Row, b: Row): boolean {
  const read = identityReader([name], definition);
  const [x, y] = [read(a), read(b)];
  // A key may be an integer on one side, and a bigint or text on the other.
  return (x === null) === (y === null) && String(x) === String(y);
}

function storedKey(record: Instance): Row {
  const { definition, name: model } = modelOf(record);
  return Object.fromEntries(
    definition.primaryKey.map((name) => {
      const value = storedValue(record, name);
      if (value !== undefined) return [name, value];
      throw new UsageError(`This ${model} was read without its key. Select "${name}" too.`);
    }),
  );
}

/** The condition that finds the rows of some saved instances. */
export function amongRows(
  { definition: { primaryKey } }: ModelInfo,
  source: SourceNode,
  records: readonly Instance[],
): ReturnType<typeof keysAmong> {
  const keys = records.map((record) => Object.values(storedKey(record)));
  return keysAmong(columnsOf(source, primaryKey), primaryKey.length === 1 ? keys.flat() : keys);
}

/**
 * A save writes only what differs from the instance's memory of its row, which may be out of date. So the instances
 * that seem to have some of these values already are told what their rows really hold.
 */
export async function refreshStale(
  model: ModelInfo,
  records: readonly Instance[],
  values: Row,
): Promise<void> {
  const { primaryKey } = model.definition;
  const names = Object.keys(values).filter((name) => !primaryKey.includes(name));
  const doubtful = records.filter(
    (record) =>
      !record.isNew &&
      names.some((name) => agreeIn(model, name, { [name]: storedValue(record, name) }, values)),
  );
  if (doubtful.length === 0 || primaryKey.length === 0) return;
  const table = onShardOf(doubtful[0]!, model, model.rows);
  const query = queryOf(table);
  const rows = (await withQuery(table, pin(query, amongRows(model, query.from!, doubtful)))
    .select(...primaryKey, ...names)
    .all()) as Row[];
  const identify = identityReader(primaryKey, model.definition);
  const byKey = new Map(rows.map((row) => [identify(row), row]));
  for (const record of doubtful) {
    const row = byKey.get(identify(storedKey(record)));
    if (!row)
      throw new NotFound(`The row of this ${model.name} no longer exists, so nothing was changed.`, {
        table: model.definition.name,
      });
    markStored(record, Object.fromEntries(names.map((name) => [name, row[name]])));
  }
}
