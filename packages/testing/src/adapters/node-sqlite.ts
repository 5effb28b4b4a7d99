import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { vi } from 'vitest';
import { sqliteBackend } from '../targets/backend.js';
import type { OtherAdapter } from './other-adapter.js';

// Some tests call sqlite() themselves, here or in a child process. They get this adapter too.
vi.doMock('@relset/adapter-sqlite', () => ({ sqlite: nodeSqlite }));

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
  ],
};
