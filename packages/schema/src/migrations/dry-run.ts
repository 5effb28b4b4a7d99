import { ConnectionError, DatabaseError, Rollback } from '@relset/dataset';
import type { Result } from '@relset/dataset/adapter';
import { accessOf, compileStatement, type ExecuteHook, type Request } from '@relset/dataset/plugin';
import { intercepted } from '../operations/interception.js';
import { messageOf } from './errors.js';
import type { Body } from './reversal.js';
import type { MigrationDatabase } from './types.js';

/**
 * The SQL of one direction of a migration. Only its queries are sent, inside a read-only transaction: running
 * the rest and rolling back would lock tables and use up sequence numbers. `earlier` is the SQL of the
 * migrations before it in this run.
 */
export async function dryRun(
  db: MigrationDatabase,
  body: Body,
  earlier: readonly string[],
): Promise<string[]> {
  const statements: string[] = [];
  let rowsWithheld = false;

  const withhold = (request: Request): Result => {
    const bound = request.values.length > 0;
    statements.push(bound ? compileStatement(db, request.statement, { inline: true }).text : request.text);
    rowsWithheld ||= request.shape !== null;
    return { rows: [], count: 0 };
  };
  const execute: ExecuteHook = async (request, next) => {
    if (!request.shape || accessOf(request.statement) === 'write') return withhold(request);
    // A savepoint's end would close the cursor.
    if (request.cursor) return await next(request);
    try {
      return await db.transaction(() => next(request));
    } catch (error) {
      // SHOW is no step, and its failure is how a catalogue learns that something is not there.
      if (/^show /i.test(request.text)) throw error;
      // The query writes after all, or reads what an earlier step would have created.
      if (error instanceof DatabaseError && !(error instanceof ConnectionError)) return withhold(request);
      throw error;
    }
  };

  const reading = db.use({ name: 'migration dry run', setup: () => ({ execute }) });
  const preview = async (): Promise<never> => {
    try {
      await body(
        intercepted(reading, {
          print: (text) => statements.push(text),
          printed: () => [...earlier, ...statements],
        }),
      );
    } catch (error) {
      const lacksEarlierSteps = rowsWithheld || (error instanceof DatabaseError && statements.length > 0);
      if (!lacksEarlierSteps || error instanceof ConnectionError) throw error;
      const reason = messageOf(error).replace(/\s+/g, ' ');
      statements.push(`-- The rest needs the results of steps that a dry run leaves out: ${reason}`);
    }
    throw new Rollback();
  };
  await db.transaction(preview, { readOnly: true });
  return statements;
}
