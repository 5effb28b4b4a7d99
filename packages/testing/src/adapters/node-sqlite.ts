import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { vi } from 'vitest';
import { sqliteBackend } from '../targets/backend.js';
import type { OtherAdapter } from './other-adapter.js';

// Some tests call sqlite() themselves, here or in a child process. They get this adapter too.
vi.doMock('@relset/adapter-sqlite', () => ({ sqlite: nodeSqlite }));
// Others play another program with a bare driver, and better-sqlite3's addon loads only on the Node.js that installed it.
vi.doMock('better-sqlite3', () => ({
  default: (process.getBuiltinModule('node:sqlite') as { DatabaseSync: unknown }).DatabaseSync,
}));

export const onNodeSqlite: OtherAdapter = {
  backend: { ...sqliteBackend, adapter: (path, options) => nodeSqlite(path, options) },
  rewriteScript: (source) =>
    source.replace(
      "{ sqlite } from '@relset/adapter-sqlite'",
      "{ nodeSqlite as sqlite } from '@relset/adapter-node-sqlite'",
    ),
  optOuts: [
    {
      reason: "It calls a method of better-sqlite3's own handle. The adapter's own tests cover onOpen.",
      tests: {
        'packages/adapter-sqlite/test/opening.test.ts': [
          'onOpen gets the handle of the driver before the first statement',
        ],
      },
    },
    {
      reason: 'It writes modules that import sqlite() in a child process, and so never reaches this adapter.',
      tests: {
        'packages/associations/test/declaring.test.ts': [
          'two models that import each other load in either order',
        ],
      },
    },
    {
      reason: "It asks better-sqlite3's own statements what SQLite makes of a text, and uses no adapter.",
      tests: {
        'test/laws/sql-text.test.ts': ['SQLite'],
      },
    },
  ],
};
