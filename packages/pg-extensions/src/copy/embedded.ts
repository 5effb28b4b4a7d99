import type { Embedded } from '@relset/adapter-pg/plugin';
import type { Connection } from '@relset/dataset/adapter';
import { checkChunk, type Chunks } from './copy-in.js';
import { type Limits, Transfer } from './transfer.js';

/** A load for a PostgreSQL in this process, which takes all of the data at once. Gives the number of rows. */
export async function copyInAtOnce(
  embedded: Embedded,
  connection: Connection,
  text: string,
  chunks: Chunks,
  limits: Limits,
): Promise<number> {
  const { signal } = limits;
  // It is never started, and only bounds the waits for the source.
  const transfer = new Transfer(connection, text, limits);
  const stopListening = transfer.listen();
  const input: Uint8Array[] = [];
  try {
    // Each chunk is copied, since a source may fill the same buffer again.
    for (let next; !(next = await transfer.userStep(chunks.next())).done;)
      input.push(Buffer.from(checkChunk(next.value)));
  } finally {
    stopListening();
  }
  return (await embedded.copy(connection, { text, signal }, input)).count;
}
