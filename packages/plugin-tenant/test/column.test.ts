import { associations, manyToMany } from '@relset/associations';
import { model } from '@relset/model';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { schema } from '@relset/schema';
import { alias, delay, excluded, placeholder, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';

const notes = table('notes', {
  id: t.id(),
  tenantId: t.integer().default(1).named('tenant_id'),
  text: t.text().default(''),
});
const plans = table('plans', { id: t.id(), name: t.text() });

eachDatabase('tenants by a column', (target) => {
  async function open() {
    const plain = target.connect().use(schema());
    for (const each of [notes, plans]) await plain.createTable(each);
    await plain.from(notes).insertMany([{ text: 'one' }, { tenantId: 2, text: 'two' }]);
    await plain.from(plans).insertMany([{ name: 'free' }, { name: 'paid' }]);
    const db = plain.use(tenants({ column: 'tenantId' }));
    const stored = () => plain.from('notes').order('id').pluck('tenant_id', 'text');
    return { plain, db, rows: db.from(notes), stored };
  }
  const UNTOUCHED = [
    [1, 'one'],
    [2, 'two'],
  ];

  test("updateMany changes only the tenant's rows, and cannot give them away", async () => {
    const { db, rows, stored } = await open();
    await db.withTenant(2, async () => {
      await expect(
        rows.updateMany([
          { id: 1, tenantId: 2 },
          { id: 2, tenantId: 1 },
        ]),
      ).rejects.toThrow(/"tenantId"/);
      await expect(
        rows.updateMany([
          { id: 1, tenantId: 1 },
          { id: 2, tenantId: 1 },
        ]),
      ).rejects.toThrow(/"tenantId"/);
      expect(await stored()).toEqual(UNTOUCHED);
      expect(await rows.updateMany([1, 2].map((id) => ({ id, tenantId: 2, text: `new ${id}` })))).toBe(1);
    });
    expect(await stored()).toEqual([
      [1, 'one'],
      [2, 'new 2'],
    ]);
  });

  test('the scope holds wherever the table stands', async () => {
    const { db, rows } = await open();
    const other = alias(notes, 'other');
    await db.withTenant(2, async () => {
      for (const dataset of [
        rows.where({ id: 1 }).or({ id: 2 }),
        rows.unfiltered().union(rows),
        db.with('mine', rows),
        db.from(plans).join(notes, { id: plans.id }).select({ text: notes.text }),
        db.from(plans).rightJoin(notes, { id: plans.id }).select({ text: notes.text }),
        rows.crossJoin(other).select({ text: other.text }),
        db.query(sql`select text from ${notes}`),
      ])
        expect(await dataset.pluck('text')).toEqual(['two']);
      expect(
        await db
          .from(plans)
          .where({ id: rows.select('id') })
          .pluck('name'),
      ).toEqual(['paid']);
      expect(await db.from(plans).leftJoin(notes, { id: plans.id }).order('id').pluck(notes.text)).toEqual([
        null,
        'two',
      ]);
    });
  });

  test("every kind of insert gets the tenant's id, whatever the default", async () => {
    const { db, rows, stored } = await open();
    await db.withTenant('2', async () => {
      await rows.insert({});
      await rows.insertMany([{ text: 'a' }, { text: sql`'b'` }, { text: 'c', tenantId: 2 }]);
      await rows.insertFrom(db.from(plans).where({ id: 1 }).select({ text: plans.name }));
      await rows.insertFrom(db.from(notes).where({ id: 2 }).select('tenantId', 'text'));
      await rows.insertFrom(sql`select 'raw'`, ['text']);
      await rows.prepare((all) => all.insert({ tenantId: placeholder('id'), text: 'bound' }))({ id: 2 });
    });
    expect((await stored()).slice(2)).toEqual(
      ['', 'a', 'b', 'c', 'free', 'two', 'raw', 'bound'].map((text) => [2, text]),
    );
  });

  test('a bulk insert has room for the id', async () => {
    const { plain, db } = await open();
    const lists = table('lists', { tenantId: tenantColumn(t.bigint()), items: t.array(t.integer()) });
    await plain.createTable(lists);
    const many = Array.from({ length: 40_000 }, (_, n) => ({ items: [n] }));
    expect(await db.withTenant(7, () => db.from(lists).insertMany(many))).toBe(40_000);
    expect(await plain.from(lists).where({ tenantId: 7n }).count()).toBe(40_000);
  });

  test("another tenant's id cannot be written", async () => {
    const { db, rows, stored } = await open();
    await db.withTenant(2, async () => {
      for (const tenantId of [1, null, delay(() => 1), sql`1`, notes.id, notes.tenantId.minus(1)]) {
        await expect(rows.insertMany([{ text: 'fine' }, { tenantId }])).rejects.toThrow(
          /"tenantId" of "notes"/,
        );
        await expect(rows.everyRow().update({ tenantId })).rejects.toThrow(/"tenantId" of "notes"/);
        await expect(rows.onConflict({ update: { tenantId } }).insert({ id: 2 })).rejects.toThrow(
          /"tenantId" of "notes"/,
        );
      }
      await expect(rows.insertFrom(db.from(plans).select({ tenantId: plans.id }))).rejects.toThrow(
        /given by SQL/,
      );
      const disguised = db.from(plans).select({ tenantId: plans.id }).as('notes');
      await expect(rows.insertFrom(db.from(disguised).select(notes.tenantId))).rejects.toThrow(
        /given by SQL/,
      );
      await rows.onConflict({ update: { tenantId: excluded('tenantId') } }).insert({ id: 2 });
    });
    expect(await stored()).toEqual(UNTOUCHED);
  });

  test("no write reaches another tenant's row", async () => {
    const { db, rows, stored } = await open();
    await db.withTenant(2, async () => {
      const upsert = rows.onConflict({ update: ['text'] });
      await expect(upsert.insert({ id: 1, text: 'mine' })).rejects.toMatchObject({ name: 'UniqueViolation' });
      await expect(upsert.insertMany([1, 2, 9].map((id) => ({ id, text: 'mine' })))).rejects.toThrow(
        /Nothing was written/,
      );
      await expect(rows.truncate({ restartIdentity: true })).rejects.toThrow(/everyRow/);
      await expect(db.from(plans).truncate({ cascade: true })).rejects.toThrow(/acrossTenants/);
      await expect(rows.delete()).rejects.toThrow(/no filter/);
      expect(await rows.where({ id: 1 }).delete()).toBe(0);
    });
    expect(await stored()).toEqual(UNTOUCHED);
    await db.withTenant(2, () => rows.order('id').limit(1).delete());
    expect(await stored()).toEqual([[1, 'one']]);
  });

  test('a table that cannot be scoped is refused, also once DDL has given it the column', async () => {
    const { plain, db } = await open();
    await db.withTenant(2, async () => {
      for (const dataset of [
        db.from('notes'),
        db.from(plans).where({ id: db.from('notes').select('id') }),
        db.with('notes', db.from('notes')),
      ])
        await expect(dataset.all()).rejects.toThrow(/without its definition/);
      await expect(db.from('notes').insert({ text: 'a' })).rejects.toThrow(/without its definition/);
      await expect(db.from(table('notes', { id: t.id() })).count()).rejects.toThrow(/lacks "tenantId"/);
      await expect(db.from('notes').explain()).rejects.toThrow(/without its definition/);
      await expect(db.createView('seen', db.from('notes'))).rejects.toThrow(/without its definition/);
      expect(await db.from('plans').count()).toBe(2);
      await plain.run(portableSql(target, 'alter table plans add column "tenantId" integer'));
      await expect(db.from('plans').count()).rejects.toThrow(/without its definition/);
    });
  });

  test('outside both functions only shared tables can be used', async () => {
    const { db, rows } = await open();
    for (const work of [() => rows.all(), () => rows.insert({}), () => db.from('notes').count()])
      await expect(work()).rejects.toThrow(/no tenant is chosen/);
    expect(await db.from(plans).count()).toBe(2);
    expect(await db.withTenant(1, () => db.acrossTenants(() => db.from('notes').count()))).toBe(2);
    expect([db.currentTenant, db.withTenant(1, () => db.withTenant(2, () => db.currentTenant))]).toEqual([
      undefined,
      2,
    ]);
    for (const id of [undefined, null, '', NaN, 1.5, {}])
      expect(() => db.withTenant(id, () => {})).toThrow(/tenant's id/);
  });

  test('links are filled in and scoped, and an instance is of no use to another tenant', async () => {
    const { plain, db } = await open();
    const links = table('links', {
      tenantId: tenantColumn(t.integer()),
      planId: t.integer(),
      noteId: t.integer(),
    });
    await plain.createTable(links);
    class Note extends model(db, notes).use(associations()) {}
    class Plan extends model(db, plans).use(associations()) {
      get associations() {
        return { notes: manyToMany(Note, { through: links, leftKey: 'planId', rightKey: 'noteId' }) };
      }
    }
    const plan = await Plan.findOrThrow(1);
    const note = await db.withTenant(1, () => plan.related('notes').create({ text: 'linked' }));
    expect(await plain.from(links).all()).toEqual([{ tenantId: 1, planId: 1, noteId: note.id }]);
    await db.withTenant(1, () => plan.load('notes'));
    expect(plan.notes).toHaveLength(1);
    await db.withTenant(2, async () => {
      expect(() => plan.notes).toThrow(/another tenant/);
      expect(plan.toJSON()).toEqual({ id: 1, name: 'free' });
      expect(await plan.load('notes')).toEqual([]);
      await expect(note.update({ text: 'taken' })).rejects.toThrow(/another tenant/);
      await expect(plan.related('notes').add(note)).rejects.toThrow(/another tenant/);
    });
    expect(() => plan.notes).toThrow(/another tenant/);
  });

  test('a cache does not answer past the refusal', async () => {
    const cached = (await open()).plain.use(queryCache({ store: memoryStore() }));
    expect(await cached.from('notes').cached().count()).toBe(2);
    const db = cached.use(tenants({ column: 'tenantId' }));
    await expect(db.from('notes').cached().count()).rejects.toThrow(/no tenant is chosen/);
  });

  test('afterCommit keeps the tenant that asked for it', async () => {
    const { db } = await open();
    const seen = [];
    await db.transaction(() => {
      for (const id of [1, 2]) db.withTenant(id, () => db.afterCommit(() => seen.push(db.currentTenant)));
    });
    expect(seen).toEqual([1, 2]);
  });
});

test('the options name one way', () => {
  for (const options of [undefined, {}, { column: 'a', setting: 'a.b' }])
    expect(() => tenants(options)).toThrow(/exactly one/);
  expect(() => tenants({ column: 'a', role: 'b' })).toThrow(/role/);
  expect(() => tenants({ setting: 'tenant' })).toThrow(/with a dot/);
  expect(() => tenants({ schema: 'tenant' })).toThrow(/a function/);
});
