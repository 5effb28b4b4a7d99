import { randomUUID } from 'node:crypto';
import { UsageError } from '@relset/sql-ast';
import { classify } from '@relset/sql-ast/plugin';
import type { Adapter, Connection, Query, Result } from '../adapter/contract.js';
import { forCleanUp, type TimeLimits } from '../adapter/limits.js';
import { NO_TEXTS, type Texts } from '../viewpoint/facets.js';

/** What hand-written SQL has done to the settings of a held connection. */
export interface ByHand {
  /** Differs after each change, since the new values are not known. */
  readonly id: string;
  /** The search path now, and before the first change, once a statement has named it. */
  readonly searchPath: string | undefined;
  readonly original: string | undefined;
}

/**
 * The session settings of one frame. It is replaced, never changed, so a savepoint that rolls back leaves its
 * parent with what the server goes back to.
 */
export class FrameSettings {
  static readonly INITIAL = new FrameSettings(NO_TEXTS, new Map(), undefined);

  constructor(
    /** What Relset has set. It is undefined after the user's SQL has rolled back to a savepoint. */
    readonly applied: Texts | undefined,
    /** What each setting was before Relset set it. */
    readonly earlier: ReadonlyMap<string, string | null>,
    readonly byHand: ByHand | undefined,
  ) {}

  /** Brings the connection to the wanted settings. */
  async change(
    wanted: Texts,
    adapter: Adapter,
    send: (query: Query) => Promise<Result>,
  ): Promise<FrameSettings> {
    const { applied } = this;
    const changes = new Map<string, string | null>();
    // Backwards, so that a role is dropped before the settings that it may not change.
    for (const [name, value] of [...this.earlier].reverse())
      if (!wanted.has(name) && (applied?.has(name) ?? true)) changes.set(name, value);
    for (const [name, value] of wanted) if (applied?.get(name) !== value) changes.set(name, value);
    const earlier = new Map(this.earlier);
    if (changes.size > 0) {
      const values = (await send(adapter.settings!.set(changes))).rows[0]!.earlier as (string | null)[];
      [...changes.keys()].forEach((name, index) => {
        if (!(applied ?? earlier).has(name)) earlier.set(name, values[index]!);
      });
    }
    return new FrameSettings(wanted, earlier, this.byHand);
  }

  with(byHand: ByHand | undefined): FrameSettings {
    return new FrameSettings(this.applied, this.earlier, byHand);
  }
}

/** Sends a query, and notes what it does to the settings of the frame's connection. */
export function withSettingsWatched(
  frame: { settings: FrameSettings },
  adapter: Adapter,
  connection: Connection,
  query: Query,
  send: () => Promise<Result>,
): Promise<Result> {
  const change = adapter.settings?.changedBy(query);
  if (!change) return send();
  return (async () => {
    const { applied, earlier, byHand } = frame.settings;
    if (change === 'rollback' && !byHand) {
      frame.settings = new FrameSettings(earlier.size > 0 ? undefined : applied, earlier, undefined);
      return await send();
    }
    const ask = change === 'search path' || byHand?.searchPath !== undefined;
    const original = byHand?.original ?? (ask ? await searchPathOf(adapter, connection) : undefined);
    // Before it is sent, since a script that fails may have run in part.
    const changed = { id: randomUUID(), searchPath: byHand?.searchPath, original };
    frame.settings = new FrameSettings(change === 'rollback' ? undefined : applied, earlier, changed);
    const result = await send();
    if (ask && !result.cursor)
      frame.settings = frame.settings.with({
        ...changed,
        searchPath: await searchPathOf(adapter, connection),
      });
    return result;
  })();
}

export async function searchPathOf(adapter: Adapter, connection: Connection): Promise<string> {
  const { rows } = await connection.query(adapter.settings!.searchPath);
  return Object.values(rows[0]!)[0] as string;
}

/**
 * Runs one statement with settings, in a transaction of its own. They end with it, so no later user of the
 * connection gets them, also where a pooler hands the server's session to another client.
 */
export async function inOwnTransaction(
  adapter: Adapter,
  connection: Connection,
  settings: Texts,
  query: Query,
  send: () => Promise<Result>,
): Promise<Result> {
  const found = query.shape ? undefined : classify(query.text, adapter.dialect);
  // The end of a prepared transaction can be in no other, and reads nothing.
  if (found?.statements === 1 && found.control[0]?.action.endsWith(' prepared')) return await send();
  if (connection.inTransaction || found?.control.length) {
    throw new UsageError(
      'Hand-written BEGIN and COMMIT cannot be used here, since session settings such as those of a tenant are in force. Use db.transaction().',
    );
  }
  const limits = { signal: query.signal, timeout: query.timeout };
  const control = (text: string, own: TimeLimits = limits): Promise<Result> =>
    connection.query({ text, values: [], shape: null, script: true, ...own });
  await control(adapter.begin({}));
  try {
    await connection.query({ ...adapter.settings!.set(settings), ...limits });
    const result = await send();
    await control('commit');
    return result;
  } catch (error) {
    if (connection.inTransaction) await control('rollback', forCleanUp(limits)).catch(() => {});
    throw error;
  }
}
