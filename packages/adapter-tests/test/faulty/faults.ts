import { DatabaseError } from '@relset/dataset';

/** Changes each query, on the adapter and on its connections. `run` is the sound way. */
const inQueries = (change) => (sound) => ({
  query: (query) => change(query, (changed) => sound.query(changed)),
  async acquire(signal) {
    const connection = await sound.acquire(signal);
    const query = (given) => change(given, (changed) => connection.query(changed));
    return overriding(connection, { query });
  },
});

const inValues = (change) => inQueries((query, run) => run({ ...query, values: query.values.map(change) }));

const inRows = (change) =>
  inQueries(async (query, run) => {
    const result = await run(query);
    const changed = (row) => Object.fromEntries(Object.entries(row).map(([key, v]) => [key, change(v)]));
    return { ...result, rows: result.rows.map(changed) };
  });

export function overriding(sound, overrides) {
  const bound = (value) => (typeof value === 'function' ? value.bind(sound) : value);
  return new Proxy(sound, { get: (_, key) => overrides[key] ?? bound(sound[key]) });
}

/** What drivers really get wrong: a name, the test that must notice, and what to override in a sound adapter. */
export const FAULTS = [
  ['rounds big integers', 'bigint is the same', inValues((v) => (typeof v === 'bigint' ? Number(v) : v))],
  ['cuts text', 'not cut at a NUL', inRows((v) => (typeof v === 'string' ? v.split('\0')[0] : v))],
  ['loses empty bytes', 'empty bytes', inValues((v) => (v?.byteLength === 0 ? null : v))],
  ['gives no Buffers', 'come back as a Buffer', inRows((v) => (Buffer.isBuffer(v) ? new Uint8Array(v) : v))],
  [
    'drops a second statement',
    'both or neither',
    inQueries((query, run) => run(query.script ? query : { ...query, text: query.text.split(';')[0] })),
  ],
  [
    'fills in NULL',
    'without a value',
    inQueries((query, run) =>
      run({ ...query, values: (query.text.match(/\?/g) ?? []).map((_, at) => query.values[at] ?? null) }),
    ),
  ],
  [
    'ignores timeouts',
    'outlasts its timeout',
    inQueries((query, run) => run({ ...query, timeout: undefined })),
  ],
  ['ignores signals', 'before it runs', inQueries((query, run) => run({ ...query, signal: undefined }))],
  [
    "throws the driver's errors",
    'a unique column fails',
    inQueries((query, run) => run(query).catch((error) => Promise.reject(error.cause))),
  ],
  [
    'repeats a bound value',
    'is taken out',
    inQueries((query, run) =>
      run(query).catch(({ cause }) => Promise.reject(new DatabaseError(cause.message, { cause }))),
    ),
  ],
  [
    'lets outsiders into a transaction',
    'neither see nor join',
    (sound) => {
      let held;
      return {
        acquire: async () => (held = await sound.acquire()),
        query: (query) => (held?.inTransaction ? held : sound).query(query),
      };
    },
  ],
  ['ignores readOnly', 'refuses writes until it is reset', () => ({ begin: () => 'begin' })],
  ['has one identity', 'the identity', () => ({ identity: 'sqlite' })],
  [
    'ends a cursor at an error',
    'a failure in a late row',
    (sound) => ({
      async openCursor(query) {
        const cursor = await sound.openCursor(query);
        return { read: (count) => cursor.read(count).catch(() => []), close: () => cursor.close() };
      },
    }),
  ],
];
