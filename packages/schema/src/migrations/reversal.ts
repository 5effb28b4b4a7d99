import { UsageError } from '@relset/sql-ast';
import { recordingDdl } from '../operations/interception.js';
import { type Operation, reverseOperations, runOperation } from '../operations/operation.js';
import type { Migration, MigrationDatabase } from './types.js';

/** One direction of a migration. */
export type Body = (db: MigrationDatabase) => unknown;

/** What undoes a migration. It throws, without having sent anything, if nothing does. */
export async function undoOf(db: MigrationDatabase, { change, down }: Migration): Promise<Body> {
  if (down) return down;
  if (!change) throw new UsageError('It is irreversible, since it exports no "down".');
  const reversed = reverseOperations(await record(db, change));
  return async (target) => {
    for (const operation of reversed) await runOperation(target, operation);
  };
}

async function record(db: MigrationDatabase, change: Body): Promise<Operation[]> {
  const operations: Operation[] = [];
  let refusal: UsageError | undefined;
  // Reads are refused too: their answers differ now, so the recording could be of other steps than those that ran.
  const silent = db.use({
    name: 'migration recording',
    setup: () => ({
      async execute({ text }) {
        const start = text.trim().replace(/\s+/g, ' ').slice(0, 60);
        throw (refusal ??= new UsageError(
          `Its step "${start}" is irreversible, since it is no schema method. Write up and down in place of change.`,
        ));
      },
    }),
  });
  await change(recordingDdl(silent, (operation) => operations.push(operation)));
  // The migration may have caught it.
  if (refusal) throw refusal;
  return operations;
}
