import { checkChunk, type Chunks } from './copy-in.js';
import { type Limits, Transfer } from './transfer.js';

/** Reads a whole source, for a PostgreSQL in this process, which takes all of the data at once. */
export async function allChunks(text: string, chunks: Chunks, limits: Limits): Promise<Uint8Array[]> {
  // It is never started, and only bounds the waits for the source.
  const transfer = new Transfer(undefined, text, limits);
  const stopListening = transfer.listen();
  const input: Uint8Array[] = [];
  try {
    // Each chunk is copied, since a source may fill the same buffer again.
    for (let next; !(next = await transfer.userStep(chunks.next())).done;)
      input.push(Buffer.from(checkChunk(next.value)));
  } finally {
    stopListening();
  }
  return input;
}
