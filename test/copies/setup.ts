import { onTestFinished } from 'vitest';

/** A database of one copy on the target, with the shop's tables. It is closed after the test. */
export async function open(copy, target, adapterOptions?) {
  const adapter = copy[target.kind](target.url, adapterOptions);
  const db = copy.connect(adapter, { log: (event) => void target.log.push(event) }).use(copy.schema());
  onTestFinished(() => db.close());
  for (const name of ['artists', 'albums', 'notes', 'things'])
    await db.createTable(copy[name], { ifNotExists: true });
  return db;
}

export const thrownBy = (work) =>
  (async () => await work())().then(
    () => Promise.reject(new Error('Nothing was thrown.')),
    (error) => error,
  );
