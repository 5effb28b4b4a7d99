import type { AnyDataset, Database } from '@relset/dataset';
import type { Connection, Result } from '@relset/dataset/adapter';
import { databaseOf, execute, isDataset, placeOf, requestOf } from '@relset/dataset/plugin';
import { relationOf } from '@relset/schema/plugin';
import { type AnyExpression, sql, type TableName } from '@relset/sql-ast';
import {
  checkOptions,
  compile,
  nodeOf,
  postgresDialect,
  sourceOf,
  type SourceNode,
  type TableNode,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import { quoteObject } from '../sql-text.js';
import { CopyOutput } from './copy-out.js';
import { FORMAT_OPTIONS, formatSql } from './format.js';
import { idleTimeoutOf, load, loadSql, reading } from './load.js';
import { checkRow, type ColumnTypes, linesOf, lineWriter } from './rows.js';
import { Transfer } from './transfer.js';
import type { CopyMethods, CopyRowsOptions } from './types.js';

const OPTIONS = ['signal', 'idleTimeout'];

/** How much text one COPY carries where an async source shares the connection. */
const BATCH_LENGTH = 4 * 1024 * 1024;

export const copyMethods: Methods<CopyMethods> = {
  copyTo(source, options = {}) {
    checkOptions('copyTo()', options, [...OPTIONS, ...FORMAT_OPTIONS]);
    const dataset = datasetOf(this, source);
    const db = databaseOf(dataset);
    const { statement, server, timeout, ...own } = requestOf(dataset);
    const query = compile(statement, postgresDialect, { inline: true }).text.replace(/;\s*$/, '');
    const text = `copy (${query}${query.includes('--') ? '\n' : ''}) to stdout${formatSql(options)}`;
    const signal =
      own.signal && options.signal
        ? AbortSignal.any([own.signal, options.signal])
        : (own.signal ?? options.signal);
    const limits = { signal, timeout, idleTimeout: idleTimeoutOf(options, placeOf(db, server).held) };
    return new CopyOutput(async (output) => {
      const perform = async (connection: Connection): Promise<Result> => ({
        rows: [],
        count: output.destroyed
          ? 0
          : await output.fill(new Transfer(connection, text, limits), text, connection.inTransaction),
      });
      await execute(db, {
        text,
        values: [],
        shape: null,
        statement,
        settings: new Map(),
        server,
        signal,
        perform,
      });
    });
  },

  async copyFrom(relation, data, options = {}) {
    const chunks = typeof data === 'string' || data instanceof Uint8Array ? [data] : data;
    return await reading('copyFrom', chunks, (items) => {
      checkOptions('copyFrom()', options, [...OPTIONS, ...FORMAT_OPTIONS, 'columns']);
      const table = relationOf('copyFrom', relation);
      const columns = options.columns
        ? checkList('The option "columns"', options.columns, 1)
        : storedColumns(table);
      return load(this, table, loadSql(table, columns) + formatSql(options), items, options);
    });
  },

  async copyRows(relation: unknown, rows: object, options: CopyRowsOptions<never> = {}) {
    checkOptions('copyRows()', options, [...OPTIONS, 'columns']);
    const table = relationOf('copyRows', relation);
    // An async source may query this very connection, which a COPY has to itself. So they take turns.
    const batched = placeOf(this).held && Symbol.asyncIterator in Object(rows);
    const work = (): Promise<number> =>
      reading('copyRows', rows, async (items) => {
        const first = await items.next();
        if (first.done) return 0;
        const given = Object.entries(checkRow(first.value)).flatMap(([key, value]) =>
          value === undefined ? [] : [key],
        );
        const columns = checkList('The columns of copyRows()', options.columns ?? given, 1);
        const write = lineWriter(await columnTypes(this, table), columns, table.definition !== undefined);
        const lines = linesOf(first.value, items, write);
        const text = loadSql(table, columns);
        if (!batched) return await load(this, table, text, lines, options);
        let [count, part] = [0, 0];
        for await (const batch of batchesOf(lines))
          count += await load(this, table, text, batch.values(), { ...options, part: part++ });
        return count;
      });
    return await (batched ? this.transaction(work) : work());
  },
};

function datasetOf(db: Database, source: unknown): AnyDataset {
  if (isDataset(source)) return source;
  if (nodeOf(source)) return db.query(source as AnyExpression);
  const columns = storedColumns(sourceOf(source));
  const all = db.from(source as TableName);
  return columns ? all.select(...columns) : all;
}

/** The columns of a definition that COPY can fill, so that what `copyTo` gives, `copyFrom` takes. */
function storedColumns(source: SourceNode): string[] | undefined {
  if (source.kind !== 'table' || !source.definition) return undefined;
  return [...source.definition.columns.values()]
    .filter(({ generated }) => !generated)
    .map(({ property }) => property);
}

async function columnTypes(db: Database, table: TableNode): Promise<ColumnTypes> {
  if (table.definition) return table.definition.columns;
  const types = await placeOf(db).adapter.columnTypes(table, async (text, values = []) => {
    const request = { ...requestOf(db.query(sql.raw(text))), values, fresh: true };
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
