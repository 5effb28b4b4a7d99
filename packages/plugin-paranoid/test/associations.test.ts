import { associations, descendants, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { combine, many, one } from '@relset/plugin-combine';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const deletedAt = t.timestamp().nullable();
const ref = t.integer().nullable();
const customers = table('customers', { id: t.id(), parentId: ref, deletedAt });
const invoices = table('invoices', { id: t.id(), customerId: ref, deletedAt });
const teams = table('teams', { id: t.id(), deletedAt });
const memberships = table('memberships', { id: t.id(), customerId: ref, teamId: ref, deletedAt });
const GONE = { deletedAt: new Date(1000) };

eachDatabase('soft delete in associations', (target) => {
  async function setup() {
    const db = target.connect().use(schema()).use(combine());
    for (const each of [customers, invoices, teams, memberships]) await db.createTable(each);
    const base = (each: any): any =>
      model(db, each)
        .use(associations())
        .use(paranoid({ defaultScope: true }));
    class Customer extends base(customers) {
      get associations() {
        return {
          invoices: oneToMany(Invoice, { key: 'customerId', order: ['id'] }),
          firstInvoices: oneToMany(Invoice, { key: 'customerId', order: ['id'], limit: 1 }),
          teams: manyToMany(Team, { through: Membership, leftKey: 'customerId', rightKey: 'teamId' }),
          branches: descendants(Customer, { key: 'parentId' }),
        };
      }
    }
    class Invoice extends base(invoices) {
      get associations() {
        return { customer: manyToOne(Customer, { key: 'customerId' }) };
      }
    }
    const [Team, Membership] = [base(teams), base(memberships)];
    return { db, Customer, Invoice, Team, Membership };
  }

  /** Each owner's id and those of its records, after checking that all loaders agree. */
  async function loaded(owners: any, name: string, refine = (ds: any) => ds) {
    const idsOf = (records: any) => [records].flat().map((record) => record?.id ?? null);
    const shown = (rows: any[]) => rows.map((row) => [row.id, idsOf(row[name])]);
    const ordered = owners.order('id');
    const [lazy, related] = [await ordered.all(), [] as any[]];
    for (const owner of lazy) {
      await owner.load(name, refine);
      related.push(await refine(owner.related(name)).all());
    }
    const expected = shown(lazy);
    expect(related.map(idsOf)).toEqual(expected.map(([, ids]) => ids.filter(Boolean)));
    expect(shown(await ordered.eager({ [name]: refine }).all())).toEqual(expected);
    expect(shown(await ordered.eagerGraph({ [name]: refine }).all())).toEqual(expected);
    return expected;
  }
  const withDeleted = (ds: any) => ds.withDeleted();

  test('deleted customers can be allowed without deleted invoices, in any call order', async () => {
    const { db, Customer, Invoice } = await setup();
    await db.from(customers).insert(GONE);
    await db.from(invoices).insertMany([{ customerId: 1 }, { customerId: 1, ...GONE }]);
    expect(await loaded(Invoice.query(), 'customer', withDeleted)).toEqual([[1, [1]]]);
    const nested = { customer: one(Customer.query().withDeleted(), { customerId: 'id' }) };
    expect(await Invoice.query().combine(nested).all()).toMatchObject([{ id: 1, customer: { id: 1 } }]);
    for (const loader of ['eager', 'eagerGraph']) {
      const [early, late] = [
        Invoice.query().withDeleted()[loader]({ customer: true }),
        Invoice.query()[loader]({ customer: true }).withDeleted(),
      ];
      for (const ds of [early, late]) {
        expect((await ds.order('id').all()).map((row: any) => [row.id, row.customer])).toEqual([
          [1, null],
          [2, null],
        ]);
      }
    }
  });

  test('a deleted associated row never makes its live owner vanish', async () => {
    const { db, Customer, Invoice } = await setup();
    await db.from(customers).insert(GONE);
    await db.from(invoices).insertMany([{ customerId: 1 }, { customerId: null }]);
    expect(await loaded(Invoice.query(), 'customer')).toEqual([
      [1, [null]],
      [2, [null]],
    ]);
    const nested = { customer: one(Customer.query(), { customerId: 'id' }) };
    expect(await Invoice.query().combine(nested).all()).toMatchObject([
      { customer: null },
      { customer: null },
    ]);
    expect(await Invoice.query().whereRelated('customer').count()).toBe(0);
    expect(await Invoice.query().excludeRelated('customer').count()).toBe(2);
    expect(await Invoice.query().whereRelated('customer', withDeleted).pluck('id')).toEqual([1]);
    expect(await Invoice.query().joinRelated('customer').count()).toBe(0);
  });

  test("every loader takes each choice, and never shows another parent's rows", async () => {
    const { db, Customer, Invoice } = await setup();
    await db.from(customers).insertMany([{}, {}]);
    await db
      .from(invoices)
      .insertMany([{ customerId: 1, ...GONE }, { customerId: 1 }, { customerId: 2, ...GONE }]);
    const all = Customer.query();
    expect(await loaded(all, 'invoices')).toEqual([
      [1, [2]],
      [2, []],
    ]);
    expect(await loaded(all, 'invoices', withDeleted)).toEqual([
      [1, [1, 2]],
      [2, [3]],
    ]);
    expect(await loaded(all, 'invoices', (ds) => ds.deleted())).toEqual([
      [1, [1]],
      [2, [3]],
    ]);
    expect(await loaded(all, 'firstInvoices')).toEqual([
      [1, [2]],
      [2, []],
    ]);
    expect(await loaded(all, 'firstInvoices', withDeleted)).toEqual([
      [1, [1]],
      [2, [3]],
    ]);
    const nested = { invoices: many(Invoice.query(), { id: 'customerId' }) };
    expect(await all.order('id').combine(nested).all()).toMatchObject([
      { invoices: [{ id: 2 }] },
      { invoices: [] },
    ]);

    const related = (await Customer.find(1)).related('invoices');
    expect([await related.recover(), await related.softDelete()]).toEqual([1, 2]);
    expect(await db.from(invoices).where(GONE).pluck('id')).toEqual([3]);
  });

  test('a deleted link hides the team from loads, counts and filters', async () => {
    const { Customer, Team, Membership } = await setup();
    const customer = await Customer.create({});
    await Team.create({});
    const link = await Membership.create({ customerId: 1, teamId: 1 });
    expect(await loaded(Customer.query(), 'teams')).toEqual([[1, [1]]]);
    await link.softDelete();
    expect(await loaded(Customer.query(), 'teams')).toEqual([[1, []]]);
    expect(await loaded(Customer.query(), 'teams', withDeleted)).toEqual([[1, []]]);
    expect(await customer.related('teams').count()).toBe(0);
    expect(await Customer.query().whereRelated('teams').all()).toEqual([]);
  });

  test('a tree stops at a deleted row, unless asked to go on', async () => {
    const { db, Customer } = await setup();
    await db.from(customers).insertMany([{}, { parentId: 1, ...GONE }, { parentId: 2 }]);
    const root = Customer.query().where({ id: 1 });
    expect(await loaded(root, 'branches')).toEqual([[1, []]]);
    expect(await loaded(root, 'branches', withDeleted)).toEqual([[1, [2, 3]]]);
  });
});
