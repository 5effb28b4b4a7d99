import { createHash } from 'node:crypto';
import type { SchemaPart } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { TEXT_COLLATION } from '../dialect/types.js';
import { catalogue } from './catalogue/catalogue.js';
import { OWN_OPTIONS } from './catalogue/other-objects.js';
import { read } from './catalogue/read.js';
import { ddl } from './ddl/ddl.js';
import { check } from './drift/check.js';
import { diff } from './drift/diff.js';
import { dump } from './dump.js';
import { keptWrites } from './kept-writes.js';

export const schemaPart: SchemaPart = {
  for: 'schema',
  catalogue,

  async lock(db, key) {
    // Processes of different versions migrate at once during a deploy, so this name must never change. It has at most
    // 64 characters, and ignores case as some servers do in the names of tables.
    const name = `relset:${createHash('sha256').update(key.toLowerCase()).digest('hex').slice(0, 48)}`;
    const [row] = await read<'locked'>(db, sql`select get_lock(${name}, 0) as locked`);
    return row!.locked === '1' ? () => read(db, sql`select release_lock(${name}) as released`) : undefined;
  },

  ddl,
  history: {
    types: { name: `varchar(255) collate ${TEXT_COLLATION}`, appliedAt: 'datetime(6)' },
    suffix: OWN_OPTIONS.toLowerCase(),
  },
  migration: { keptWrites },
  dump,
  check,
  diff,
};
