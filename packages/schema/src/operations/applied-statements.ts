import {
  type Database,
  DatabaseError,
  OutcomeUnknown,
  UnsupportedError,
  UsageError,
  ValueError,
} from '@relset/dataset';
import { accessOf, dialectOf, type ExecuteHook, hasPlugin } from '@relset/dataset/plugin';
import { isError, requireFeature, splitStatements } from '@relset/sql-ast/plugin';
import { canUndoDdl } from './atomicity.js';

const WATCH = 'applied statements';

/** Such a statement leaves nothing behind its connection. */
const SESSION_SETTING = /^set session [^;]*$/i;

/** What a migration adds to the watch on its statements. */
export interface Watch {
  /** Gets the statements that were applied. */
  readonly applied?: string[] | undefined;
  /** Surrounds each statement that the watch sees. */
  readonly seen?: (<T>(send: () => T) => T) | undefined;
  /** Of the writes that failed or were rolled back, those that may have left changes. */
  readonly keptWrites?: ((undone: readonly string[]) => Promise<readonly string[]>) | undefined;
}

/** How a statement is listed whose effect is not known. */
export function perhaps(text: string): string {
  return `(perhaps, or in part) ${text}`;
}

/** Whether an error says for sure that a statement was not carried out. */
function isRefusal(error: unknown): boolean {
  if (error instanceof UsageError || error instanceof UnsupportedError || error instanceof ValueError)
    return true;
  return error instanceof DatabaseError && !(error instanceof OutcomeUnknown);
}

/**
 * Where DDL commits at once, refuses to run it in a transaction, which it would end, and adds to an error the
 * statements that were applied before it. Of nested calls the outermost reports.
 */
export async function reportingApplied(
  db: Database,
  work: (db: Database) => Promise<void>,
  { applied = [], seen = (send) => send(), keptWrites }: Watch = {},
): Promise<void> {
  const dialect = dialectOf(db);
  if (db.inTransaction) requireFeature(dialect, 'transactional DDL');
  if (canUndoDdl(db) || hasPlugin(db, WATCH)) return await work(db);
  const unlisted = new Set<{ readonly text: string }>();
  const execute: ExecuteHook = async (request, next) => {
    const { text } = request;
    const send = (): ReturnType<typeof next> => seen(() => next(request));
    if ((request.shape && accessOf(request.statement) !== 'write') || SESSION_SETTING.test(text))
      return await send();
    const write = { text };
    const list = (entry: string): void => {
      unlisted.delete(write);
      applied.push(entry);
    };
    unlisted.add(write);
    const result = await send().catch((error: unknown) => {
      const isScript = [...splitStatements(text, dialect)].length > 1;
      if (isScript || !isRefusal(error)) list(perhaps(text));
      throw error;
    });
    db.afterCommit(() => list(text));
    return result;
  };
  try {
    await work(db.use({ name: WATCH, setup: () => ({ execute }) }));
  } catch (error) {
    const undone = [...unlisted].map(({ text }) => text);
    for (const text of (await keptWrites?.(undone).catch(() => undone)) ?? []) applied.push(perhaps(text));
    const heading = `\n${dialect.title} cannot undo DDL. These statements were applied:`;
    if (isError(error) && applied.length > 0) error.message += [heading, ...applied].join('\n  ');
    throw error;
  }
}
