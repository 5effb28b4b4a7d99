import type { Database } from '@relset/dataset';
import { defaultsFiller, execute, placeOf, requestOf, transactionOn } from '@relset/dataset/plugin';
import { sql } from '@relset/sql-ast';
import type { TableNode } from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { ask } from '../ask.js';
import { quoteObject } from '../sql-text.js';
import { load, loadSql, reading } from './load.js';
import { checkRow, type ColumnTypes, linesOf, lineWriter } from './rows.js';
import type { CopyRowsOptions } from './types.js';

/** How much text one COPY carries where an async source shares the connection. */
const BATCH_LENGTH = 4 * 1024 * 1024;

export function loadRows(
  db: Database,
  table: TableNode,
  rows: unknown,
  options: CopyRowsOptions,
): Promise<number> {
  const { signal } = options;
  // An async source may query this very connection, which a COPY has to itself. So they take turns.
  const batched = placeOf(db).held && Symbol.asyncIterator in Object(rows);
  const work = (): Promise<number> =>
    reading('copyRows', rows, signal, async (items) => {
      const first = await items.next();
      if (first.done) return 0;
      const computed = [...(table.definition?.columns.values() ?? [])].flatMap(({ property, defaultFn }) =>
        defaultFn ? [property] : [],
      );
      const given = checkList(
        'The columns of copyRows()',
        options.columns ?? givenKeys(first.value),
        computed.length > 0 ? 0 : 1,
      );
      const columns = [...given, ...computed.filter((property) => !given.includes(property))];
      const write = lineWriter(await columnTypes(db, table, signal), columns, table.definition !== undefined);
      const fill = defaultsFiller(table.definition);
      const lines = linesOf(first.value, items, fill ? (row) => write(fill(checkRow(row))) : write);
      const text = loadSql(table, columns);
      if (!batched) return await load(db, table, text, lines, options);
      let [count, part] = [0, 0];
      for await (const batch of batchesOf(lines)) {
        count += await load(db, table, text, batch.values(), { ...options, part: part++ });
      }
      return count;
    });
  return batched ? transactionOn(db, work, { limits: { signal } }) : work();
}

function givenKeys(row: unknown): string[] {
  return Object.entries(checkRow(row)).flatMap(([key, value]) => (value === undefined ? [] : [key]));
}

async function columnTypes(
  db: Database,
  table: TableNode,
  signal: AbortSignal | undefined,
): Promise<ColumnTypes> {
  if (table.definition) return table.definition.columns;
  const types = await placeOf(db).adapter.columnTypes(table, async (text, values = []) => {
    const request = { ...requestOf(db.query(sql.raw(text))), values, signal, fresh: true };
    return (await execute(db, request)).rows;
  });
  // This raises the server's own error for a table that is not there.
  if (types.size === 0) await ask(db, sql`select ${quoteObject(table)}::text::regclass`);
  return types;
}

async function* batchesOf(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let batch: string[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    batch.push(chunk);
    if ((length += chunk.length) < BATCH_LENGTH) continue;
    yield batch;
    [batch, length] = [[], 0];
  }
  if (length > 0) yield batch;
}
