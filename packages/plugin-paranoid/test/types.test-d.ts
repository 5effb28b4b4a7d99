import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { paranoid } from '@relset/plugin-paranoid';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const db: Database;
const files = table('files', {
  id: t.id(),
  deletedAt: t.timestamp().nullable(),
  remover: t.integer().nullable(),
});
const tags = table('tags', { id: t.id(), gone: t.timestamp().nullable() });
class File extends model(db, files).use(paranoid({ deletedBy: 'remover' })) {}
class Tag extends model(db, tags).use(paranoid({ column: 'gone' })) {}

const file = await File.query().deleted().where({ id: 1 }).withDeleted().firstOrThrow();
expectTypeOf(file).toEqualTypeOf<File>();
expectTypeOf(await file.softDelete({ by: 1 })).toEqualTypeOf<boolean>();
expectTypeOf(await File.query().softDelete({ by: 1 })).toEqualTypeOf<number>();
expectTypeOf(await Tag.query().returning().recover()).toEqualTypeOf<Tag[]>();
// @ts-expect-error the column holds numbers
await file.softDelete({ by: 'kit' });
// @ts-expect-error this model has no deletedBy
await Tag.query().softDelete({ by: 1 });
// @ts-expect-error this table has no deletedAt
model(db, tags).use(paranoid());
// @ts-expect-error no such column
model(db, files).use(paranoid({ deletedBy: 'who' }));
// @ts-expect-error this model is not paranoid
model(db, files).query().withDeleted();
