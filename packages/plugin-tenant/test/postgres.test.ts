import { text } from 'node:stream/consumers';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect, Rollback } from '@relset/dataset';
import { model } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { tenants } from '@relset/plugin-tenant';
import { migrate, schema } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget, startPgBouncer } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';

const target = postgresTarget();
const notes = table('notes', { id: t.integer().primaryKey(), tenantId: t.integer(), text: t.text() });
const ROLE = 'pg_read_all_settings';
const COLUMNS = 'id integer not null, "tenantId" integer not null, text text not null';
const SHARED = `create table plans (id integer primary key); insert into plans values (1); grant all on plans to ${ROLE};`;
const BOTH = `create table notes (${COLUMNS}); insert into notes values (1, 1, 'one'), (1, 2, 'two');`;
const WAYS = {
  column: [{ column: 'tenantId' }, BOTH],
  schema: [
    { schema: (id) => `t${id}` },
    `create table notes (${COLUMNS}); create schema t1; create schema t2;
    create table t1.notes as select 1 as id, 1 as "tenantId", 'one' as text;
    create table t2.notes as select 1 as id, 2 as "tenantId", 'two' as text;`,
  ],
  setting: [
    { setting: 'app.tenant', role: ROLE },
    `${BOTH} alter table notes enable row level security; grant all on notes to ${ROLE};
    create policy own on notes using ("tenantId" = nullif(current_setting('app.tenant', true), '')::integer)`,
  ],
};

function closing(db) {
  onTestFinished(() => db.close());
  return db;
}

async function open(way, url, options) {
  const plain = target.connect();
  await plain.run(SHARED + WAYS[way][1]);
  const db = closing(connect(url ? postgres({ url, max: 1 }) : target.adapter({ max: 1 }), options))
    .use(tenants(WAYS[way][0]))
    .use(pgExtensions());
  return { plain, db, read: () => db.from(notes).pluck('text') };
}

const STATE = `select current_user::text as role, current_setting('search_path') as path, coalesce(current_setting('app.tenant', true), '') as tenant`;

describe.each(Object.keys(WAYS))('by %s', (way) => {
  test('the tenant changes inside one transaction, also side by side and past savepoints', async () => {
    const { db, read } = await open(way);
    await db.withTenant(1, () =>
      db.transaction(async () => {
        expect(await Promise.all([read(), db.withTenant(2, read), read()])).toEqual([
          ['one'],
          ['two'],
          ['one'],
        ]);
        await db.withTenant(2, () =>
          db.transaction(async () => {
            await read();
            throw new Rollback();
          }),
        );
        expect(await db.withTenant(2, read)).toEqual(['two']);
        await db.run('savepoint mine');
        await db.withTenant(2, read);
        await db.withTenant(2, () => db.run('rollback to mine'));
        expect(await db.withTenant(2, read)).toEqual(['two']);
        expect(await read()).toEqual(['one']);
        expect(await db.acrossTenants(() => db.from(notes).count())).toBe(way === 'schema' ? 0 : 2);
      }),
    );
  });

  test('withTenant is no transaction, and a failed statement leaves the next alone', async () => {
    const { db, read } = await open(way);
    for (const around of [
      (work) => work(),
      (work) => db.withConnection(work),
      (work) => db.withRollback(work),
    ]) {
      await around(() =>
        db.withTenant(2, async () => {
          await expect(db.run('select 1 / 0')).rejects.toThrow(/division/);
          expect(await read()).toEqual(['two']);
        }),
      );
    }
    expect(db.withTenant(2, () => db.inTransaction)).toBe(false);
  });

  test('streams, COPY and replicas go by the tenant, and a table outside is an error', async () => {
    const { db, read } = await open(way, undefined, { replicas: [target.adapter({ max: 1 })] });
    const [stream, copy] = db.withTenant(2, () => [
      db.from(notes).stream({ batchSize: 1 }),
      db.copyTo(db.from(notes).select('text')),
    ]);
    for await (const note of stream)
      expect([note.text, await db.withTenant(1, read)]).toEqual(['two', ['one']]);
    expect(await text(copy)).toBe('two\n');
    await expect(read()).rejects.toThrow(/no tenant is chosen/);
    expect([await db.from('plans').count(), await db.withTenant(1, () => db.from('plans').count())]).toEqual([
      1, 1,
    ]);
  });

  test('the archive lists and restores only the own rows', async () => {
    const { db, read } = await open(way);
    class Note extends model(db, notes).use(archive({ to: closing(connect(sqlite())) })) {}
    await Note.createArchiveTable();
    for (const id of [1, 2]) await db.withTenant(id, () => Note.query().everyRow().destroy());
    const copies = Note.archived().order('archiveId');
    expect(await db.acrossTenants(() => copies.pluck('text'))).toEqual(['one', 'two']);
    expect(await copies.pluck('text').catch(() => [])).toEqual([]);
    await db.withTenant(1, async () => {
      expect(await copies.pluck('text')).toEqual(['one']);
      await expect(Note.restoreArchived(1, { archiveId: 2 })).rejects.toMatchObject({ name: 'NotFound' });
      await Note.restoreArchived(1);
      expect(await read()).toEqual(['one']);
    });
  });
});

test.each(['schema', 'setting'])(
  "by %s, nothing stays on the server's session behind PgBouncer",
  async (way) => {
    const bouncer = await startPgBouncer(target.url, { poolSize: 1 });
    onTestFinished(() => bouncer.stop());
    const { db, read } = await open(way, bouncer.url);
    const stranger = new pg.Client(bouncer.url);
    await stranger.connect();
    onTestFinished(() => stranger.end());
    const before = (await stranger.query(STATE)).rows;
    for (const work of [read, () => db.transaction(read), () => db.withConnection(read)]) {
      expect(await db.withTenant(2, work)).toEqual(['two']);
      expect((await stranger.query(STATE)).rows).toEqual(before);
    }
    await expect(db.withTenant(2, () => db.run('commit; delete from notes'))).rejects.toThrow(
      /db.transaction/,
    );
  },
);

test('by column, COPY cannot fill a table', async () => {
  const { db } = await open('column');
  await expect(
    db.withTenant(2, () => db.copyRows(notes, [{ id: 2, tenantId: 1, text: 'a' }])),
  ).rejects.toThrow(/insertMany/);
});

test("by schema, a missing table is never public's, and an instance stays in its schema", async () => {
  const { plain, db, read } = await open('schema');
  await expect(db.withTenant(3, read)).rejects.toThrow(/"t3" has no table "notes"/);
  await expect(db.withTenant(1, () => db.from({ schema: 't2', name: 'notes' }).all())).rejects.toThrow(
    /another tenant's/,
  );
  const note = await db.withTenant(1, () => model(db, notes).findOrThrow(1));
  await expect(db.withTenant(2, () => note.update({ text: 'new' }))).rejects.toThrow(/another tenant/);
  await expect(note.save()).rejects.toThrow(/no tenant is chosen/);
  await db.acrossTenants(() => note.save());
  expect(await plain.query(sql`select a.text, b.text as other from t1.notes a, t2.notes b`).all()).toEqual([
    { text: 'new', other: 'two' },
  ]);
  const named = plain.use(tenants({ schema: String }));
  expect(() => named.withTenant('public', read)).toThrow(/shared/);
  expect(() => named.withTenant('x'.repeat(64), read)).toThrow(/63/);
});

test('migrateTenants gives each schema its tables and history, and names the tenant that fails', async () => {
  const db = closing(connect(target.adapter({ max: 1 })))
    .use(schema())
    .use(tenants({ schema: (id) => `Tenant "${id}` }));
  const migrations = {
    '1_notes': { change: (each) => each.createTable(notes) },
    '2_index': {
      transaction: false,
      up: (each) => each.run('create unique index concurrently by_text on notes (text)'),
    },
  };
  const before = await db.query(sql.raw(STATE)).all();
  await db.migrateTenants(['a', 'b'], () => migrate(db, { migrations, to: 1 }));
  await db.withTenant('b', () =>
    db.from(notes).insertMany([1, 2].map((id) => ({ id, tenantId: 0, text: 'same' }))),
  );
  await expect(db.migrateTenants(['a', 'b', 'c'], () => migrate(db, { migrations }))).rejects.toThrow(
    /For the tenant b/,
  );
  const histories = ['a', 'b'].map((id) => db.withTenant(id, () => db.from('relset_migrations').count()));
  expect(await Promise.all(histories)).toEqual([2, 1]);
  expect(await db.query(sql.raw(STATE)).all()).toEqual(before);
});

test('by setting, what would go past the policies is refused', async () => {
  const { plain, db } = await open('setting');
  await expect(db.withTenant(1, () => db.from(notes).truncate())).rejects.toThrow(/past the policies/);
  await expect(
    db.withTenant(1, () => db.from(notes).insert({ id: 2, tenantId: 2, text: 'a' })),
  ).rejects.toThrow(/row-level security/);
  const unbound = plain.use(tenants({ setting: 'app.tenant' }));
  await expect(unbound.withTenant(1, () => unbound.from(notes).all())).rejects.toThrow(
    /do not bind this role/,
  );
  await expect(
    db.withSettings({ role: ROLE }, () => db.acrossTenants(() => db.from(notes).all())),
  ).rejects.toThrow(/cannot see all/);
  expect(await plain.from(notes).count()).toBe(2);
});

test("by schema, DDL stays in the tenant's schema, and other schemas are not taken for tenants'", async () => {
  const { plain, db } = await open('schema');
  await plain.run(
    `create schema auth; create table auth.plans (id integer); create table t1.only_mine (id integer)`,
  );
  await expect(db.withTenant(3, () => db.run('create table fresh (id integer)'))).rejects.toThrow(
    /"t3" does not exist/,
  );
  await expect(db.migrateTenants([2], () => db.run('drop table if exists plans'))).rejects.toThrow(
    /"public"."plans"/,
  );
  await db.withTenant(2, async () => {
    await expect(db.run('alter table t1.notes add x integer')).rejects.toThrow(/another tenant's/);
    await expect(db.from({ schema: 't1', name: 'only_mine' }).all()).rejects.toThrow(/another tenant's/);
    expect([
      await db.from('plans').count(),
      await db.from({ schema: 'auth', name: 'plans' }).count(),
    ]).toEqual([1, 0]);
    await db.run('create table fresh (id integer); drop table notes');
  });
  const found = sql`select to_regclass('t2.fresh')::text as fresh, to_regclass('t2.notes')::text as notes`;
  expect(await plain.query(found).first()).toEqual({ fresh: 't2.fresh', notes: null });
});

test('by schema, deferred triggers, SET TRANSACTION and two-phase commit work for a tenant', async () => {
  const { plain, db } = await open('schema');
  await plain.run(`create table seen (path text);
    create function note() returns trigger language plpgsql as $$ begin insert into public.seen values (current_schema()); return null; end $$;
    create constraint trigger noted after insert on t1.notes initially deferred for each row execute function note()`);
  const add = (id) => db.from(notes).insert({ id, tenantId: 1, text: 'new' });
  await db.withTenant(2, () =>
    db.transaction(async () => {
      await db.run('set transaction isolation level serializable');
      await db.withTenant(1, () => add(2));
      await db.from(notes).all();
    }),
  );
  const id = `tenant ${new URL(target.url).pathname}`;
  await db.withTenant(1, async () => (await db.prepareTransaction(id, () => add(3)), db.commitPrepared(id)));
  expect(await plain.from('seen').pluck('path')).toEqual(['t1', 't1']);
});
