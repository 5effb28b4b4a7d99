import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { adapterTests } from '@relset/adapter-tests';

adapterTests({
  createDatabase() {
    const folder = mkdtempSync(join(tmpdir(), 'relset-conformance-'));
    return {
      adapter: () => nodeSqlite(join(folder, 'test.db')),
      remove: () => rmSync(folder, { recursive: true }),
    };
  },
  echoingSql: "select json_extract('{}', ?)",
  skip: { cancelling: 'The driver cannot interrupt a statement.' },
});
