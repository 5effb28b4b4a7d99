import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { type CachedStatement, statementCache } from '@relset/plugin-pg-statement-cache';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const items = table('items', { id: t.id(), name: t.text() });
const plain = connect(postgres('postgres://localhost/shop'));
const db = plain.use(statementCache());

expectTypeOf(db.from(items).select('name').unprepared().where({ id: 1 }).all())
  .resolves.items.toHaveProperty('name')
  .toBeString();
expectTypeOf([...db.statementCache]).toEqualTypeOf<CachedStatement[]>();

// @ts-expect-error Only a database with the plugin has the cache.
plain.statementCache;
// @ts-expect-error Only its datasets can opt out.
plain.from(items).unprepared();
