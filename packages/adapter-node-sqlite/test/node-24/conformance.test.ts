import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { adapterTests } from '@relset/adapter-tests';
import { newPath } from './support.js';

const onDeno = "Deno's iterate() hides errors, so the adapter reads all rows at once.";

adapterTests({
  createDatabase() {
    const path = newPath();
    return { adapter: () => nodeSqlite(path) };
  },
  echoingSql: "select json_extract('{}', ?)",
  skip: {
    cancelling: 'A statement runs on the main thread, and the driver cannot interrupt it.',
    'lazy cursors': process.versions.deno && onDeno,
  },
});
