import { migrate, schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, it } from 'vitest';

const [OLD, NEW] = [t.enum(['draft', 'live']), t.enum(['new', 'live'])];

eachDatabase('setType', (target) => {
  async function holding(type, value) {
    const db = target.connect().use(schema());
    const items = table('items', { value: type });
    await db.createTable(items);
    await db.from(items).insertMany([{ value }]);
    return { db, items, change: (to) => db.alterTable('items', (a) => a.setType('value', to)) };
  }

  it.each([
    [t.text(), '2031-02-31', t.date()],
    [t.text(), '2031-02-29 10:00:00', t.timestamp()],
    [t.text(), '10:30:00', t.date()],
    [t.text(), '2031-02-28', t.time()],
    [t.bigint(), 2n ** 60n, t.integer()],
    [t.array(t.bigint()), [2n ** 60n], t.array(t.integer())],
    [t.array(t.text()), ['1', 'x'], t.array(t.integer())],
    [t.array(t.text()), ['long'], t.array(t.text({ size: 2 }))],
    [t.array(OLD), ['live', 'draft'], t.array(NEW)],
  ])('refuses a value that does not fit (%#)', async (from, value, to) => {
    const { db, items, change } = await holding(from, value);
    await expect(change(to)).rejects.toMatchObject({
      name: expect.stringMatching(/^(Database|Value)Error$/),
    });
    expect(await db.from(items).get('value')).toEqual(value);
  });

  it.each([
    [t.integer(), [1, null], t.bigint(), [1n, null]],
    [t.bigint(), [2n ** 60n], t.text(), [String(2n ** 60n)]],
    [t.text(), ['1.25'], t.decimal({ precision: 3, scale: 1 }), ['1.3']],
    [t.date(), ['2032-02-29'], t.timestamp(), [new Date('2032-02-29')]],
    [OLD, ['live', null], NEW, ['live', null]],
  ])('converts the items of an array and of its default (%#)', async (from, value, to, expected) => {
    const { db, change } = await holding(t.array(from).default(value), value);
    await change(t.array(to));
    const rows = db.from(table('items', { value: t.array(to).nullable() }));
    await rows.insert({});
    expect(await rows.where({ value: expected }).pluck('value')).toEqual([expected, expected]);
  });

  it.each([
    [OLD.default('draft'), 'live', NEW],
    [t.array(OLD).default(['draft']), ['live'], t.array(NEW)],
    [t.text().default('long'), 'ok', t.text({ size: 2 })],
    [t.text().default('none'), '1', t.integer()],
    [t.integer().default(1000), 1, t.decimal({ precision: 2 })],
  ])('refuses to leave a default that does not fit (%#)', async (from, value, to) => {
    const { db, items, change } = await holding(from, value);
    await expect(change(to)).rejects.toThrow(/The default .* of "value" in "items" does not fit/);
    await db.from(items).insertMany([{}]);
    expect(await db.from(items).count()).toBe(2);
  });

  it('lets a later step of the migration replace such a default', async () => {
    const { db, change } = await holding(OLD.default('draft'), 'live');
    const run = (up) => migrate(db, { migrations: { '1_a': { up } } });
    await expect(run(() => change(NEW))).rejects.toThrow('does not fit its new type');
    await run(async (db) => {
      await change(NEW);
      await db.alterTable('items', (a) => a.setDefault('value', 'new'));
    });
    expect(await db.from('items').insert({})).toEqual({ value: 'new' });
  });
});
