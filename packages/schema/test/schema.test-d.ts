import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { type QualifiedName, schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import type { DatabasePart } from '@relset/sql-ast/plugin';
import { expectTypeOf } from 'vitest';
import { thirdPart } from './third-part.js';

const plain = connect(sqlite());
const db = plain.use(schema());
const albums = table('albums', { id: t.id(), title: t.text() });

expectTypeOf(await db.tables()).toEqualTypeOf<string[]>();
expectTypeOf(await db.views({ qualified: true })).toEqualTypeOf<QualifiedName[]>();
await db.createView('titles', db.from(albums).select('title'));
await db.createJoinTable({ albumId: albums.id, tagId: 'tags' });
await db.alterTable(albums, (a) =>
  a.addColumn('year', t.integer().nullable()).addIndex([albums.title.desc(), 'year']),
);
await db.dropTable([albums, 'tags', { schema: 'app', name: 'notes' }]);

// @ts-expect-error The methods come with the plugin.
await plain.createTable(albums);
// @ts-expect-error A type is made with t.
await db.alterTable(albums, (a) => a.addColumn('year', 'integer'));
// @ts-expect-error A query is a dataset or a template.
await db.createView('titles', 'select 1');

// A part that is written from the public types alone compiles, and fits a dialect.
expectTypeOf(thirdPart).toExtend<DatabasePart>();
