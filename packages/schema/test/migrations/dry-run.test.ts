import { type AlterTable, type Migration, migrate, schema } from '@relset/schema';
import { t, unique } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { anywhere } from './support.js';

const SCHEMA = `create table albums (id integer primary key, title text, code text unique, sold integer, note text);
  create index by_title on albums (title); insert into albums values (1, 'A', 'a', 3, 'n')`;

const altering = (change: (a: AlterTable) => unknown): Migration => ({
  up: (db) => db.alterTable('albums', change),
});

eachDatabase('the SQL of a dry run', (target) => {
  test.each<[string, (a: AlterTable) => unknown]>([
    ['setNotNull', (a) => a.setNotNull('title')],
    ['setType', (a) => a.setType('sold', t.text())],
    ['addColumn', (a) => a.addColumn('slug', t.text().nullable().unique())],
    ['dropColumn', (a) => a.dropColumn('note')],
    ['dropConstraint', (a) => a.dropConstraint(unique(['code']))],
  ])('of %s makes the table that the migration makes', async (_, change) => {
    const [db, twin] = [target.connect().use(schema()), (await target.another()).connect().use(schema())];
    for (const each of [db, twin]) await each.run(portableSql(target, SCHEMA));
    const migrations = { '1_a': altering(change) };
    const before = await db.describeTable('albums');
    const [step] = await migrate(db, { migrations, dryRun: true });
    expect(await db.describeTable('albums')).toEqual(before);

    await db.run(step!.statements!.join(';\n'));
    await migrate(twin, { migrations });
    expect(anywhere(await db.describeTable('albums'))).toEqual(anywhere(await twin.describeTable('albums')));
    expect(await db.from('albums').all()).toEqual(await twin.from('albums').all());
  });

  test('is a comment where an earlier migration would have changed the table', async () => {
    const db = target.connect();
    await db.run(portableSql(target, SCHEMA));
    const migrations = {
      '1_a': altering((a) => a.addColumn('slug', t.text().nullable())),
      '2_b': altering((a) => a.dropConstraint(unique(['code']))),
    };
    const [, step] = await migrate(db, { migrations, dryRun: true });
    expect(step!.statements).toEqual([expect.stringMatching(/^-- ["`]albums["`]: /)]);
  });
});
