import type { Cursor, Query } from '@relset/dataset/adapter';
import { type CursorSession, Portal } from './portal.js';
import { StandaloneCursor } from './standalone.js';

/** Opens a cursor on a connection whose holder goes on using it. */
export async function openCursor(session: CursorSession, query: Query): Promise<Cursor> {
  if (!session.inTransaction) {
    // The holder's other statements must not land in the cursor's transaction, so that ends before this returns.
    await session.script('begin', query);
    const cursor = new StandaloneCursor(session, query, () => {});
    await cursor.open();
    await cursor.stepAside();
    return cursor;
  }
  const portal = new Portal(session, query);
  await portal.open();
  let closed: Promise<void> | undefined;
  return {
    read: async (count) => portal.decode(await portal.fetch(count)),
    close: () => (closed ??= portal.close()),
  };
}
