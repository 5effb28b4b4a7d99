import { mysql } from '@relset/adapter-mysql';
import { connect, UnsupportedError } from '@relset/dataset';
import { model } from '@relset/model';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { migrate, schema } from '@relset/schema';
import { defaultValue, sql, t, table } from '@relset/sql-ast';
import { homeSchema, mysqlTarget, plainMysql, startMysql } from '@relset/testing';
import { createPool } from 'mysql2/promise';
import { describe, expect, onTestFinished, test } from 'vitest';

const target = mysqlTarget();
const plain = (text: string) => plainMysql(target.url, text);

describe('tenants with a database each', () => {
  const notes = table('notes', { id: t.id(), planId: t.integer().default(1), text: t.text() });
  const plans = table('plans', { id: t.integer().primaryKey() });
  const nameOf = (id: unknown) => `${homeSchema(target)}_${id}`;
  const stored = async (id: number) =>
    (await plain(`select text from ${nameOf(id)}.notes order by id`)).map((row) => row.text);

  async function open(adapter = target.adapter({ max: 1 })) {
    const columns = '(id bigint auto_increment primary key, planId int not null default 1, text text)';
    const names = [1, 2, 3].map(nameOf);
    onTestFinished(
      async () => void (await plain(names.map((name) => `drop database if exists ${name}`).join(';'))),
    );
    await plain(`create table plans (id int primary key); insert into plans values (1);
      create table notes ${columns}; insert into notes (text) values ('nobody');
      ${[1, 2].map((id) => `create database ${nameOf(id)}; create table ${nameOf(id)}.notes ${columns}; insert into ${nameOf(id)}.notes (text) values ('of ${id}')`).join(';')}`);
    const base = connect(adapter);
    onTestFinished(() => base.close());
    const db = base.use(schema()).use(tenants({ schema: nameOf }));
    const texts = () => db.from(notes).where({ planId: 1 }).order('id').pluck('text');
    const current = () => db.query(sql`select database()`).get();
    return { base, db, texts, current };
  }

  test('one connection serves each in turn, in datasets and in hand-written SQL', async () => {
    const { db, texts, current } = await open();
    for (const id of [1, 2, 1, 2]) {
      expect(await db.withTenant(id, texts)).toEqual([`of ${id}`]);
      expect(await db.withTenant(id, () => db.query(sql`select text from notes where id = ${1}`).get())).toBe(
        `of ${id}`,
      );
      expect(await db.withTenant(id, current)).toBe(nameOf(id));
      expect(await current()).toBe(homeSchema(target));
    }
    await db.withTenant(2, () =>
      db.run("update notes set text = 'changed'; insert into notes (text) values ('new')"),
    );
    expect([await stored(1), await stored(2)]).toEqual([['of 1'], ['changed', 'new']]);
    await expect(texts()).rejects.toThrow(/no tenant is chosen/);
  });

  test("a pool of the user's gets its connection back in its own database, however the work ends", async () => {
    const pool = createPool({ uri: target.url, connectionLimit: 1 });
    onTestFinished(() => pool.end());
    const { db, texts } = await open(mysql({ pool }));
    const works = [
      texts,
      () => db.transaction(texts),
      () => db.withConnection(texts),
      () => db.run('select missing from notes'),
      async () => {
        for await (const _ of db.from(notes).stream()) break;
      },
    ];
    for (const work of works) {
      await db.withTenant<Promise<unknown>>(1, work).catch(() => {});
      expect((await pool.execute('select text from notes'))[0]).toEqual([{ text: 'nobody' }]);
    }
  });

  test('one transaction writes for several, and a savepoint that rolls back changes nothing of that', async () => {
    const { db, texts, current } = await open();
    const add = (id: number, text: string) => db.withTenant(id, () => db.from(notes).insert({ text }));
    await db.transaction(async () => {
      await add(1, 'a');
      await db.withRollback(() => add(2, 'undone'));
      expect(await current()).toBe(homeSchema(target));
      expect(await add(1, 'b')).toEqual({ id: 3, planId: 1, text: 'b' });
      for await (const { text } of db.withTenant(1, () => db.from(notes).stream({ batchSize: 1 })))
        await add(2, text);
      expect(await db.withTenant(2, texts)).toEqual(['of 2', 'of 1', 'a', 'b']);
    });
    expect([await stored(1), await stored(2)]).toEqual([
      ['of 1', 'a', 'b'],
      ['of 2', 'of 1', 'a', 'b'],
    ]);
  });

  test("a table that only the URL's database has is shared", async () => {
    const { db } = await open();
    const Plan = model(db, plans);
    const plan = await db.withTenant(1, async () => {
      expect(await db.from(notes).join(plans, plans.id.eq(notes.planId)).pluck(notes.text)).toEqual(['of 1']);
      return await Plan.create({ id: 2 });
    });
    expect(await db.withTenant(2, () => Plan.query().count())).toBe(2);
    await plan.destroy();
    expect(await plain('select id from plans')).toEqual([{ id: 1 }]);
  });

  test("a write that asks the catalogue about a shared table asks in the URL's database", async () => {
    const { db } = await open();
    await plain(
      "create table flags (id int auto_increment primary key, name varchar(9) unique default 'none', doc json)",
    );
    await db.withTenant(1, async () => {
      const flags = db.from('flags');
      expect(await flags.insert({ name: 'a', doc: '42' })).toEqual({ id: 1, name: 'a', doc: '42' });
      await flags.onConflict({ target: ['name'], update: ['doc'] }).insertMany([{ name: 'a', doc: 'x' }]);
      expect(await flags.where({ id: 1 }).returning().update({ name: defaultValue() })).toEqual([
        { id: 1, name: 'none', doc: 'x' },
      ]);
      await flags.truncate({ restartIdentity: true });
      await flags.insertMany([{ name: 'b' }]);
    });
    expect(await plain('select id, name from flags')).toEqual([{ id: 1, name: 'b' }]);
  });

  test("another tenant's table is refused, and so is a shared one in the place of a tenant's own", async () => {
    const { db, texts } = await open();
    const other = { schema: nameOf(2), name: 'notes' };
    await expect(db.withTenant(1, () => db.from(other).all())).rejects.toThrow(/another tenant's/);
    await expect(db.withTenant(1, () => db.dropTable(other))).rejects.toThrow(/another tenant's/);
    await expect(db.withTenant(3, texts)).rejects.toThrow(/has no table "notes"/);
    await expect(db.withTenant(3, () => db.run('delete from notes'))).rejects.toThrow(nameOf(3));
    expect(await db.acrossTenants(() => db.from(other).pluck('text'))).toEqual(['of 2']);
    expect(await plain('select text from notes')).toEqual([{ text: 'nobody' }]);
  });

  test("the URL's database and the server's own are no tenant's", async () => {
    const db = target.connect().use(tenants({ schema: String }));
    for (const name of [homeSchema(target), 'mysql', 'INFORMATION_SCHEMA'])
      expect(() => db.withTenant(name, () => {})).toThrow(/cannot be a tenant's schema/);
  });

  test('USE is refused for a tenant, and elsewhere outlasts a visit to one', async () => {
    const { db, current } = await open();
    await expect(db.withTenant(1, () => db.run(`use ${nameOf(2)}; delete from notes`))).rejects.toThrow(
      /USE cannot/,
    );
    await expect(db.withTenant(1, () => db.run(`/*!80000 use ${nameOf(2)} */`))).rejects.toThrow(
      /USE cannot/,
    );
    await db.withConnection(async () => {
      await db.run(`use ${nameOf(2)}`);
      expect([await db.withTenant(1, current), await current()]).toEqual([nameOf(1), nameOf(2)]);
    });
    expect([await current(), await stored(1), await stored(2)]).toEqual([
      homeSchema(target),
      ['of 1'],
      ['of 2'],
    ]);
  });

  test('on a server that ignores the case of names, no other spelling reaches a tenant', async () => {
    const server = await startMysql({ settings: { lower_case_table_names: 1 } });
    onTestFinished(() => server.stop());
    const db = connect(mysql(await server.createDatabase()))
      .use(schema())
      .use(tenants({ schema: (id) => `t_${id}` }));
    onTestFinished(() => db.close());
    await db.migrateTenants(['a', 'b'], () => db.createTable(notes));
    await expect(db.withTenant('A', () => db.run('delete from notes'))).rejects.toThrow(/lower case/);
    const other = db.from({ schema: 'T_A', name: 'notes' });
    await expect(db.withTenant('b', () => other.all())).rejects.toThrow(/another tenant's/);
  }, 60_000);

  test('migrateTenants creates the databases, each with its own history', async () => {
    const { db, current } = await open();
    const invoices = table('invoices', { id: t.id(), total: t.integer() });
    const migrations = { '001_invoices': { change: (each: typeof db) => each.createTable(invoices) } };
    await db.acrossTenants(() => migrate(db, { migrations }));
    const run = async () =>
      [...(await db.migrateTenants([2, 3], () => migrate(db, { migrations }))).values()].map(
        (steps) => steps.length,
      );
    expect([await run(), await run()]).toEqual([
      [1, 1],
      [0, 0],
    ]);
    await db.withTenant(3, () => db.from(invoices).insert({ total: 5 }));
    expect(await plain(`select total from ${nameOf(3)}.invoices`)).toEqual([{ total: 5 }]);
    expect(await current()).toBe(homeSchema(target));
  });
});

describe('tenants by a column', () => {
  const notes = table('notes', {
    tenant: tenantColumn(t.text()),
    slug: t.text().primaryKey(),
    n: t.integer(),
  });

  test("an upsert that meets another tenant's row changes nothing", async () => {
    await plain(`create table notes (tenant varchar(9), slug varchar(9) primary key, n int);
      insert into notes values ('a', 'x', 1)`);
    const db = target.connect().use(tenants({ column: 'tenant' }));
    const upsert = (n: number) =>
      db
        .from(notes)
        .onConflict({ target: ['slug'], update: ['n'] })
        .insert({ slug: 'X', n });
    await expect(db.withTenant('b', () => upsert(2))).rejects.toMatchObject({ name: 'UniqueViolation' });
    expect(await plain('select * from notes')).toEqual([{ tenant: 'a', slug: 'x', n: 1 }]);
    expect(await db.withTenant('a', () => upsert(3))).toEqual({ tenant: 'a', slug: 'x', n: 3 });
  });

  test('a number is the id of no text that only begins with it', async () => {
    await plain(`create table notes (tenant varchar(9), slug varchar(9) primary key, n int);
      insert into notes values ('1', 'own', 1), ('1st', 'other', 2), ('01', 'third', 3)`);
    const db = target.connect().use(tenants({ column: 'tenant' }));
    expect(await db.withTenant(1, () => db.from(notes).pluck('slug'))).toEqual(['own']);
  });
});

test('tenants by a setting are refused by name', () => {
  const use = () => target.connect().use(tenants({ setting: 'app.tenant' }));
  expect(use).toThrow(UnsupportedError);
  expect(use).toThrow(/MySQL.*option setting/);
});
