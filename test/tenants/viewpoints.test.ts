import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { associations, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { viewpointOf } from '@relset/dataset/plugin';
import { model } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';

const target = postgresTarget();
const notes = table('notes', { id: t.id(), body: t.text() });
const replies = table('replies', { id: t.id(), noteId: t.integer(), body: t.text() });

async function open() {
  const db = target.connect().use(pgExtensions()).use(statementCache());
  for (const name of ['public', 'north', 'south']) {
    await db.run(`create schema if not exists ${name}; create type ${name}.stage as enum ('new');
      create table ${name}.notes (id serial primary key, body text, stage ${name}.stage, extra ${name === 'north' ? 'jsonb' : 'text'});
      create table ${name}.replies (id serial primary key, "noteId" integer, body text);
      insert into ${name}.notes (body) values ('${name}'); insert into ${name}.replies ("noteId", body) values (1, '${name}')`);
  }
  class Reply extends model(db, replies).use(associations()) {}
  class Note extends model(db, notes).use(associations()).use(identityMap()) {
    get associations() {
      return { replies: oneToMany(Reply, { key: 'noteId' }) };
    }
  }
  const bodies = (name) =>
    Promise.all(
      ['public', 'north', 'south'].map((schema) => db.from({ schema, name }).order('id').pluck('body')),
    );
  return { db, Note, bodies };
}

describe.each([
  ['withSettings', (db, name, work) => db.withSettings({ search_path: name }, work)],
  [
    'SET LOCAL',
    (db, name, work) => db.transaction(async () => (await db.run(`set local search_path = ${name}`), work())),
  ],
  [
    'set_config',
    (db, name, work) =>
      db.transaction(
        async () => (await db.query(sql`select set_config(${'search_path'}, ${name}, true)`).all(), work()),
      ),
  ],
])('a search path by %s', (_, inSchema) => {
  test('has its own instances, column types and statements', async () => {
    const { db, Note, bodies } = await open();
    await withIdentityMap(async () => {
      for (const name of ['north', 'north', 'north', 'south']) {
        await inSchema(db, name, async () => {
          await (await Note.findOrThrow(1)).update({ body: `${name}!` });
          expect(
            await db.from('notes').returning('extra', 'stage').everyRow().update({ extra: '7' }),
          ).toEqual([{ extra: '7', stage: null }]);
        });
      }
      expect((await Note.findOrThrow(1)).body).toBe('public');
    });
    expect(await bodies('notes')).toEqual([['public'], ['north!'], ['south!']]);
  });

  test('goes with an instance to its saves and loads, and is never swapped for another', async () => {
    const { db, Note, bodies } = await open();
    const [usual, north] = [
      await Note.findOrThrow(1),
      await inSchema(db, 'north', () => Note.findOrThrow(1)),
    ];
    await north.update({ body: 'moved' });
    expect((await north.load('replies')).map(({ body }) => body)).toEqual(['north']);
    await north.related('replies').create({ body: 'added' });
    await inSchema(db, 'south', async () => {
      await expect(north.reload()).rejects.toThrow(/another search path/);
      await expect(north.load('replies')).rejects.toThrow(/another search path/);
      await usual.update({ body: 'kept' });
      expect(await db.from(notes).get('body')).toBe('south');
    });
    expect(await bodies('notes')).toEqual([['kept'], ['moved'], ['south']]);
    expect(await bodies('replies')).toEqual([['public'], ['north', 'added'], ['south']]);
  });

  test('has its own archived rows', async () => {
    const { db } = await open();
    const cold = connect(sqlite());
    onTestFinished(() => cold.close());
    class Note extends model(db, notes).use(archive({ to: cold })) {}
    await Note.createArchiveTable();
    for (const name of ['north', 'south']) await inSchema(db, name, () => Note.query().everyRow().destroy());
    await expect(Note.restoreArchived(1, { archiveId: 1 })).rejects.toMatchObject({ name: 'NotFound' });
    expect((await inSchema(db, 'north', () => Note.restoreArchived(1))).body).toBe('north');
  });
});

test('a stream keeps the settings that it was made with, or refuses', async () => {
  const { db } = await open();
  const made = await db.withSettings({ search_path: 'north' }, () => db.from(notes).stream());
  expect((await db.withSettings({ search_path: 'south' }, () => made.next())).value.body).toBe('north');
  const byHand = await db.transaction(
    async () => (await db.run(`set local app.org = 1`), db.from(notes).stream()),
  );
  await expect(byHand.next()).rejects.toThrow(/hand-written SQL/);
});

test('a timeout is no part of the viewpoint, and outsideTransaction leaves settings behind', async () => {
  const { db, Note } = await open();
  await withIdentityMap(async () => {
    const note = await Note.find(1);
    await db.withSettings({ lock_timeout: 50 }, async () => {
      await db.run('set local statement_timeout = 5000');
      expect(await Note.query().first()).toBe(note);
    });
  });
  await db.withSettings({ Search_Path: 'north' }, async () => {
    expect(viewpointOf(db).searchPath).toBe('north');
    expect(await db.outsideTransaction(() => db.from(notes).get('body'))).toBe('public');
  });
});

test('borrowed pools share cached rows only where the server says the same of them', async () => {
  const { db } = await open();
  const store = memoryStore();
  const borrow = (...scripts) => {
    const pool = new pg.Pool({ connectionString: target.url, max: 2 });
    let count = 0;
    pool.on('connect', (client) => client.query(scripts[count++ % scripts.length]));
    const cached = connect(postgres({ pool })).use(queryCache({ store }));
    onTestFinished(async () => (await cached.close(), pool.end()));
    return cached;
  };
  const read = (each) => each.from(notes).cached({ key: 'note' }).get('body');
  const pools = ['north', 'south', 'north'].map((name) => borrow(`set search_path = ${name}`));
  const seen = [];
  for (const each of pools) seen.push([await read(each), each.cacheStats().hits]);
  expect(seen).toEqual([
    ['north', 0],
    ['south', 0],
    ['north', 1],
  ]);

  const [own, plain] = [db.use(queryCache({ store })), borrow('set statement_timeout = 9000')];
  expect([await read(own), await read(plain), plain.cacheStats().hits]).toEqual(['public', 'public', 1]);
  await own.from({ schema: 'north', name: 'notes' }).everyRow().update({ body: 'changed' });
  expect(await read(pools[0])).toBe('changed');

  const mixed = borrow('set search_path = north', 'set search_path = south');
  await read(mixed);
  await Promise.all([1, 2].map(() => mixed.run('select pg_sleep(0.05)')));
  const before = mixed.cacheStats();
  await read(mixed);
  expect(mixed.cacheStats()).toEqual(before);
});

test('settings for an audit trail hide no loaded association, and a longer search path is the same', async () => {
  const { db, Note, bodies } = await open();
  const audited = (work) =>
    db.transaction(async () => (await db.run(`set local app.editor = 'kit'`), work()));
  const note = await audited(() => Note.query().eager({ replies: true }).first());
  expect(await audited(() => note.toJSON().replies.length)).toBe(1);
  const north = await db.withSettings({ search_path: 'north' }, () => Note.findOrThrow(1));
  await db.withSettings({ search_path: '"north", public' }, () => north.update({ body: 'saved' }));
  expect(await bodies('notes')).toEqual([['public'], ['saved'], ['south']]);
});
