import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { adapterTests } from '@relset/adapter-tests';
import { assumeNoNul, newPath } from './support.js';

const ON_DENO = {
  'lazy cursors': "Deno's iterate() hides errors, so the adapter reads all rows at once.",
  'NUL in text': 'Deno cuts it, so the adapter refuses it.',
};

adapterTests({
  createDatabase() {
    const path = newPath();
    return { adapter: () => nodeSqlite(path, { assumeNoNul }) };
  },
  echoingSql: "select json_extract('{}', ?)",
  skip: {
    cancelling: 'A statement runs on the main thread, and the driver cannot interrupt it.',
    ...(process.versions.deno && ON_DENO),
  },
});
