import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const db: Database;
const users = table('users', { id: t.id(), handle: t.text() });
class User extends model(db, users)
  .use(archive({ to: db }))
  .scopes({ named: (ds) => ds.order('handle') }) {}

expectTypeOf(await User.restoreArchived(1)).toEqualTypeOf<User>();
expectTypeOf(await User.archived().pluck('handle', 'archivedAt')).toEqualTypeOf<[string, Date][]>();
// @ts-expect-error the key is a number
await User.restoreArchived('1');
// @ts-expect-error this model has no archive
model(db, users).archived();
