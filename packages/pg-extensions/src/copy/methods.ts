import { embeddedOf } from '@relset/adapter-pg/plugin';
import type { AnyDataset, Database } from '@relset/dataset';
import type { Connection, Result } from '@relset/dataset/adapter';
import { databaseOf, execute, isDataset, placeOf, requestOf } from '@relset/dataset/plugin';
import { relationOf } from '@relset/schema/plugin';
import { type AnyExpression, type TableName, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  compile,
  isBytes,
  nodeOf,
  postgresDialect,
  type SourceNode,
  sourceOf,
  splitStatements,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import type { Methods } from '../ask.js';
import { CopyOutput } from './copy-out.js';
import { FORMAT_OPTIONS, formatSql } from './format.js';
import { idleTimeoutOf, load, loadSql, reading } from './load.js';
import { loadRows } from './load-rows.js';
import { Transfer } from './transfer.js';
import type { CopyMethods } from './types.js';

const OPTIONS = ['signal', 'idleTimeout'];

export const copyMethods: Methods<CopyMethods> = {
  copyTo(source, options = {}) {
    checkOptions('copyTo()', options, [...OPTIONS, ...FORMAT_OPTIONS]);
    const dataset = datasetOf(this, source);
    const db = databaseOf(dataset);
    const { statement, server, timeout, ...own } = requestOf(dataset);
    const [query, second] = splitStatements(
      compile(statement, postgresDialect, { inline: true }).text,
      postgresDialect,
    );
    if (!query || second) throw new UsageError('copyTo() takes a query of one statement.');
    const text = `copy (${query.text}) to stdout${formatSql(options)}`;
    const signal =
      own.signal && options.signal
        ? AbortSignal.any([own.signal, options.signal])
        : (own.signal ?? options.signal);
    const limits = { signal, timeout, idleTimeout: idleTimeoutOf(options, placeOf(db, server).held) };
    const embedded = embeddedOf(placeOf(db, server).adapter);
    return new CopyOutput(async (output) => {
      const fill = async (connection: Connection): Promise<number> => {
        if (!embedded)
          return output.fill(new Transfer(connection, text, limits), text, connection.inTransaction);
        // All of it is in memory already, so holding the connection for a slow reader would save nothing.
        const copied = await embedded.copy(connection, { text, signal, timeout }, []);
        if (copied.output.length > 0) output.push(Buffer.concat(copied.output));
        return copied.count;
      };
      const perform = async (connection: Connection): Promise<Result> => ({
        rows: [],
        count: output.destroyed ? 0 : await fill(connection),
      });
      await execute(db, {
        text,
        values: [],
        shape: null,
        statement,
        settings: own.settings,
        server,
        signal,
        timeout,
        perform,
      });
    });
  },

  async copyFrom(relation, data, options = {}) {
    const chunks = typeof data === 'string' || isBytes(data) ? [data] : data;
    return await reading('copyFrom', chunks, undefined, (items) => {
      checkOptions('copyFrom()', options, [...OPTIONS, ...FORMAT_OPTIONS, 'columns']);
      const table = relationOf('copyFrom', relation);
      const columns = options.columns
        ? checkList('The option "columns"', options.columns, 1)
        : storedColumns(table);
      return load(this, table, loadSql(table, columns) + formatSql(options), items, options);
    });
  },

  async copyRows(relation: unknown, rows: object, options: object = {}) {
    checkOptions('copyRows()', options, [...OPTIONS, 'columns']);
    return await loadRows(this, relationOf('copyRows', relation), rows, options);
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
