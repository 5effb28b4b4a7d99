import { Readable } from 'node:stream';
import { embeddedOf } from '@relset/adapter-pg/plugin';
import type { Database } from '@relset/dataset';
import type { Connection, Result } from '@relset/dataset/adapter';
import { execute, placeOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkCount, kindOf, node, rawNode, type TableNode } from '@relset/sql-ast/plugin';
import { columnList, quoteObject } from '../sql-text.js';
import { type Chunks, copyIn } from './copy-in.js';
import { allChunks } from './embedded.js';
import { Transfer } from './transfer.js';
import type { CopyOptions } from './types.js';

const HELD_IDLE_TIMEOUT = 30_000;

export function idleTimeoutOf({ idleTimeout }: CopyOptions, held: boolean): number {
  return checkCount('The option "idleTimeout"', idleTimeout ?? (held ? HELD_IDLE_TIMEOUT : 0));
}

export function loadSql(table: TableNode, properties: readonly string[] | undefined): string {
  return `copy ${quoteObject(table)}${properties ? ` (${columnList(table, properties)})` : ''} from stdin`;
}

/** Runs one COPY FROM through the execute hooks, which learn its table. */
export async function load(
  db: Database,
  table: TableNode,
  text: string,
  chunks: Chunks,
  options: CopyOptions & { readonly part?: number | undefined },
): Promise<number> {
  const { signal, part } = options;
  const { adapter, held } = placeOf(db);
  const limits = { signal, idleTimeout: idleTimeoutOf(options, held) };
  const statement = node({ ...rawNode(text), tables: [{ schema: table.schema, name: table.name }] });
  const embedded = embeddedOf(adapter);
  // The source may need the only connection, as copyTo() does, so it is read before that is taken.
  const early = embedded && !held ? await allChunks(text, chunks, limits) : undefined;
  const perform = async (connection: Connection): Promise<Result> => ({
    rows: [],
    count: embedded
      ? (await embedded.copy(connection, { text, signal }, early ?? (await allChunks(text, chunks, limits))))
          .count
      : await copyIn(new Transfer(connection, text, limits), text, chunks),
  });
  const request = { text, values: [], shape: null, statement, settings: new Map(), signal, part, perform };
  return (await execute(db, request)).count;
}

/** Runs work on the items of a source, and closes the source however it ends. */
export async function reading<T>(
  call: string,
  source: unknown,
  signal: AbortSignal | undefined,
  work: (items: Chunks) => Promise<T>,
): Promise<T> {
  const iterable = Object(source) as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
  const items = iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.();
  if (!items) throw new UsageError(`${call}() takes an iterable or a stream, but got ${kindOf(source)}.`);
  // A stream may fail while the COPY waits for its connection. Its iterator throws that error later.
  if (source instanceof Readable) source.on('error', () => {});
  let wake: ((reason: unknown) => void) | undefined;
  const abort = (): void => wake?.(signal!.reason);
  signal?.addEventListener('abort', abort);
  // The source is also awaited while no COPY is running, as for its first row.
  const next = (): Promise<IteratorResult<unknown>> =>
    new Promise((resolve, reject) => {
      signal!.throwIfAborted();
      wake = reject;
      Promise.resolve(items.next()).then(resolve, reject);
    });
  try {
    return await work(signal && Symbol.asyncIterator in iterable ? { next } : items);
  } catch (error) {
    // Not awaited: a source that is stuck in `next` would never answer.
    void (async () => await items.return?.())().catch(() => {});
    if (source instanceof Readable) source.destroy();
    throw error;
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}
