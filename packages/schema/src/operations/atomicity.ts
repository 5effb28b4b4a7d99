import {
  type Database,
  DatabaseError,
  OutcomeUnknown,
  UnsupportedError,
  UsageError,
  ValueError,
} from '@relset/dataset';
import { accessOf, dialectOf, type ExecuteHook, hasPlugin } from '@relset/dataset/plugin';
import { isError, requireFeature, splitStatements, supports } from '@relset/sql-ast/plugin';

const WATCH = 'applied statements';

export function canUndoDdl(db: Database): boolean {
  return supports(dialectOf(db), 'transactional DDL');
}

/** Runs DDL in a transaction or savepoint, or, where that would undo nothing, just on one connection. */
export function asOneChange(db: Database, work: () => Promise<void>): Promise<void> {
  return canUndoDdl(db) ? db.transaction(work) : db.withConnection(work);
}

/** Whether an error says for sure that a statement was not carried out. */
function isRefusal(error: unknown): boolean {
  if (error instanceof UsageError || error instanceof UnsupportedError || error instanceof ValueError)
    return true;
  return error instanceof DatabaseError && !(error instanceof OutcomeUnknown);
}

/**
 * Where DDL commits at once, refuses to run it in a transaction, which it would end, and adds to an error the
 * statements that were applied before it. Of nested calls the outermost reports, and lists them in `applied`.
 */
export async function reportingApplied(
  db: Database,
  work: (db: Database) => Promise<void>,
  applied: string[] = [],
): Promise<void> {
  const dialect = dialectOf(db);
  if (db.inTransaction) requireFeature(dialect, 'transactional DDL');
  if (canUndoDdl(db) || hasPlugin(db, WATCH)) return await work(db);
  const execute: ExecuteHook = async (request, next) => {
    if (request.shape && accessOf(request.statement) !== 'write') return await next(request);
    const result = await next(request).catch((error: unknown) => {
      const isScript = [...splitStatements(request.text, dialect)].length > 1;
      if (isScript || !isRefusal(error)) applied.push(`(perhaps, or in part) ${request.text}`);
      throw error;
    });
    db.afterCommit(() => applied.push(request.text));
    return result;
  };
  try {
    await work(db.use({ name: WATCH, setup: () => ({ execute }) }));
  } catch (error) {
    const heading = `\n${dialect.title} cannot undo DDL. These statements were applied:`;
    if (isError(error) && applied.length > 0) error.message += [heading, ...applied].join('\n  ');
    throw error;
  }
}
