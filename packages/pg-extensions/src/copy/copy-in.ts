import { setImmediate } from 'node:timers/promises';
import { UsageError } from '@relset/sql-ast';
import { isBytes, kindOf } from '@relset/sql-ast/plugin';
import copyStreams from 'pg-copy-streams';
import type { Transfer } from './transfer.js';

export type Chunks = Iterator<unknown> | AsyncIterator<unknown>;

/** A source that never waits would otherwise keep the server's answer, and every timer, from being heard. */
const BYTES_PER_TURN = 256 * 1024;

/** Sends chunks, each once the socket has taken the last. Gives the number of rows. */
export async function copyIn(transfer: Transfer, text: string, chunks: Chunks): Promise<number> {
  const copy = transfer.start(copyStreams.from(text));
  let ended = false;
  try {
    let sinceTurn = 0;
    for (let next; !(next = await transfer.userStep(chunks.next())).done;) {
      const chunk = checkChunk(next.value);
      await transfer.step(new Promise((written) => copy.write(chunk, written)));
      if ((sinceTurn += chunk.length + 1) < BYTES_PER_TURN) continue;
      sinceTurn = 0;
      await transfer.step(setImmediate());
    }
    copy.end();
    ended = true;
  } catch (error) {
    transfer.interrupt(error);
    // The reason goes to the server's log, so it is not the user's error.
    if (!transfer.refusal) copy.destroy(new Error('the client gave up'));
  }
  await transfer.settle();
  // Once all data is sent, an abort that came too late to stop the load does not undo it.
  if (!ended) transfer.check();
  if (transfer.refusal) throw transfer.refusal.error;
  return copy.rowCount;
}

export function checkChunk(chunk: unknown): string | Uint8Array {
  if (typeof chunk === 'string' || isBytes(chunk)) return chunk;
  throw new UsageError(
    `copyFrom() takes chunks of text or bytes, but got ${kindOf(chunk)}. For rows, use copyRows().`,
  );
}
