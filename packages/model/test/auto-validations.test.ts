import { associations, manyToOne } from '@relset/associations';
import { ForeignKeyViolation, UniqueViolation } from '@relset/dataset';
import {
  autoValidations,
  model,
  optimisticLocking,
  timestamps,
  ValidationError,
  type Validator,
} from '@relset/model';
import { check, col, fn, index, t, table, unique } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { open } from './tables.js';

const shops = table('shops', { id: t.id(), name: t.text({ size: 20 }) });
const items = table(
  'items',
  {
    id: t.id(),
    shopId: t.integer().references(() => shops.id),
    makerId: t
      .integer()
      .nullable()
      .references(() => shops.id),
    itemCode: t.text({ size: 4 }),
    label: t.text().nullable(),
    serial: t.uuid().nullable().unique(),
    state: t.enum(['new', 'used']).default('new'),
    price: t.decimal({ precision: 4, scale: 2 }).default('1'),
    inStock: t.integer().default(0),
    doubled: t.integer().generated(col('inStock').times(2)),
    lockVersion: t.integer(),
    createdAt: t.timestamp(),
    updatedAt: t.timestamp(),
  },
  {
    naming: 'snake_case',
    constraints: (c) => [
      unique([c.itemCode, c.shopId]),
      index([fn('lower', c.label)], { unique: true }),
      check(c.inStock.gte(0)),
      check(c.price.gt('0'), { name: 'costs' }),
      check(c.makerId.ne(c.shopId)),
    ],
  },
);

const errorsOf = (work: Promise<unknown>) =>
  work.then(
    () => null,
    (error: unknown) => (error instanceof ValidationError ? error.errors : error),
  );

eachDatabase('autoValidations', (target) => {
  async function setUp() {
    const db = await open(target, [shops, items]);
    const Shop = model(db, shops).use(autoValidations());
    class Item extends model(db, items)
      .use(autoValidations())
      .use(timestamps())
      .use(optimisticLocking())
      .use(associations()) {
      get associations() {
        return { shop: manyToOne(Shop, { key: 'shopId' }) };
      }
    }
    const first = await (Item as any).create({ itemCode: 'a', label: 'One', shop: { name: 'Corner' } });
    return { db, Shop, Item: Item as any, first };
  }

  test('reports all that the definition forbids, and demands nothing that is filled in', async () => {
    const { db, Item, first } = await setUp();
    expect(await new Item({}).validationErrors()).toEqual({
      shopId: ['is required'],
      itemCode: ['is required'],
    });
    const bad = {
      shopId: 1.5,
      itemCode: 'abcde',
      label: {},
      serial: 'x',
      state: 'old',
      price: '99.999',
      inStock: null,
      createdAt: 'soon',
    };
    expect(await errorsOf(Item.create(bad))).toEqual({
      shopId: ['must be a whole number'],
      itemCode: ['must have a length of at most 4'],
      label: ['must be text'],
      serial: ['must be a UUID'],
      state: ['is not one of the allowed values'],
      price: ['must have at most 2 digits before the point'],
      inStock: ['is required'],
      createdAt: ['must be a date and time'],
    });
    expect(await new Item({ shopId: 1, itemCode: 'a' }).validationErrors()).toEqual({
      itemCode: ['is already taken'],
    });
    expect(await first.assign({ inStock: 2 ** 31 }).validationErrors()).toEqual(
      target.kind === 'sqlite' ? null : { inStock: ['must be at most 2147483647'] },
    );
    await first.update({ itemCode: '😀😀😀😀', inStock: items.inStock.plus(1) });
    expect(await db.from(items).pluck('itemCode', 'inStock')).toEqual([['😀😀😀😀', 1]]);
  });

  test("yields to the model's own messages, and to a hook that gives a value", async () => {
    const { Item } = await setUp();
    class Coded extends Item {
      validate(check: Validator<any>) {
        check.length('itemCode', { max: 2, message: 'is long' });
      }
      beforeCreate() {
        if (this.label) this.itemCode = this.label;
      }
    }
    expect(await errorsOf(Coded.create({ shopId: 1, itemCode: 'abcde' }))).toEqual({ itemCode: ['is long'] });
    expect(await errorsOf(Coded.create({ shopId: 1, label: 'b' }))).toBeNull();
    expect(await errorsOf(Coded.create({}))).toEqual({ shopId: ['is required'], itemCode: ['is required'] });
  });

  test('turns each violation into an error of its field, and the transaction goes on', async () => {
    const { db, Item, first } = await setUp();
    const save = (values: object) =>
      new Item({ shopId: 1, itemCode: 'b', ...values }).save({ validate: false });
    await db.transaction(async () => {
      for (const [values, errors] of [
        [{ itemCode: 'a' }, { itemCode: ['is already taken'] }],
        [{ id: 1 }, { id: ['is already taken'] }],
        [{ label: 'ONE' }, { label: ['is already taken'] }],
        [{ makerId: 9 }, { makerId: ['refers to a row that does not exist'] }],
        [{ shopId: 9 }, { shopId: ['refers to a row that does not exist'] }],
        [{ inStock: -1 }, { inStock: ['is not valid'] }],
        [{ price: '0' }, { price: ['is not valid'] }],
        [{ makerId: 1 }, { base: ['is not valid'] }],
        [{ itemCode: null }, { itemCode: ['is required'] }],
      ] as const) {
        expect(await errorsOf(save(values))).toEqual(errors);
      }
      expect(await errorsOf(first.update({ shopId: 9 }))).toEqual({
        shopId: ['refers to a row that does not exist'],
      });
      await save({});
    });
    expect(await db.from(items).order('id').pluck('itemCode', 'shopId')).toEqual([
      ['a', 1],
      ['b', 1],
    ]);
    await expect(save({})).rejects.toMatchObject({ cause: expect.any(UniqueViolation) });
  });

  test('finds the field of a key that only the database has, and leaves the keys of other tables alone', async () => {
    const { db, Shop } = await setUp();
    await db.run('create unique index odd on shops (name)');
    expect(await errorsOf(Shop.create({ name: 'Corner' }))).toEqual({ name: ['is already taken'] });
    await expect((await Shop.findOrThrow(1)).update({ id: 5 })).rejects.toThrow(ForeignKeyViolation);
    await expect((await Shop.findOrThrow(1)).destroy()).rejects.toThrow(ForeignKeyViolation);
  });
});
