import { model, ValidationError } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { open, sent } from './tables.js';

const users = table('users', {
  id: t.id(),
  name: t.text().nullable(),
  org: t.integer().default(1),
  age: t.integer().nullable(),
  credit: t.decimal().nullable(),
  seenAt: t.timestamp().nullable(),
  tags: t.array(t.text()).nullable(),
});

eachDatabase('validation', (target) => {
  async function setup(rules: (check: any, user: any) => unknown) {
    const db = await open(target, [users]);
    class User extends model(db, users) {
      override async validate(check: any) {
        await rules(check, this);
      }
    }
    return { db, User, errors: (values: object) => new User(values).validationErrors() };
  }

  test('a failure lists the messages of each field, shows no value and writes nothing', async () => {
    const { db, User } = await setup((check) => {
      check.length('name', { min: 9 });
      check.format('name', /^\d+$/, { message: 'must be digits' });
      check.presence('age');
      check.add('base', 'is closed');
    });
    const error = await User.create({ name: 'hunter2' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.errors).toEqual({
      name: ['must have a length of at least 9', 'must be digits'],
      age: ['is required'],
      base: ['is closed'],
    });
    expect(error.message).not.toContain('hunter2');
    expect(await db.from(users).count()).toBe(0);
    await new User({ name: 'x' }).save({ validate: false });
    expect(await db.from(users).count()).toBe(1);
  });

  test('presence refuses what is blank, and lets zero and a default pass', async () => {
    const { errors } = await setup((check) => check.presence(['name', 'age', 'org', 'tags']));
    expect(Object.keys((await errors({ name: ' ', age: null, tags: [] }))!)).toEqual(['name', 'age', 'tags']);
    expect(await errors({ name: 'a', age: 0, tags: [''] })).toBeNull();
  });

  test('length counts characters, and a global pattern gives the same answer twice', async () => {
    const pattern = /😀/gu;
    const { errors } = await setup((check) => {
      check.length('name', { min: 2, max: 2 });
      check.format('name', pattern);
    });
    for (const name of ['a😀', 'a😀', null]) expect(await errors({ name })).toBeNull();
    expect(await errors({ name: 'ab😀' })).toEqual({ name: ['must have a length of at most 2'] });
  });

  test('a value of the wrong kind is called that, once', async () => {
    const { errors } = await setup((check) => {
      check.length('name', { max: 80 });
      check.format('name', /a/);
      check.range('age', { min: 0, max: 150 });
    });
    for (const [name, age] of [
      [5, true],
      [['a'], []],
      [{}, ''],
      [true, 'old'],
    ]) {
      expect(await errors({ name, age })).toEqual({ name: ['must be text'], age: ['must be a number'] });
    }
  });

  test('range compares numbers, every digit of decimals, and times', async () => {
    const { errors } = await setup((check) => {
      check.range('age', { min: 0, max: 150 });
      check.range('credit', { min: '-0.5', max: 100 });
      check.range('seenAt', { max: new Date(10) });
    });
    expect(await errors({ age: 0, credit: '9.99', seenAt: new Date(10) })).toBeNull();
    expect(await errors({ age: NaN, credit: '100.00000000000000000001', seenAt: new Date(11) })).toEqual({
      age: ['must be at least 0'],
      credit: ['must be at most 100'],
      seenAt: ['must be at most 1970-01-01T00:00:00.010Z'],
    });
    expect(await errors({ credit: '-0.51' })).toEqual({ credit: ['must be at least -0.5'] });
  });

  test('inclusion takes the listed values only', async () => {
    const { errors } = await setup((check) => check.inclusion('age', [1, 2]));
    expect([await errors({ age: 2 }), await errors({ age: 3 })]).toEqual([
      null,
      { age: ['is not one of the allowed values'] },
    ]);
  });

  test('uniqueness counts defaults and unread columns, and not the row itself or NULL', async () => {
    const { User, errors } = await setup((check) => check.unique(['name', 'org']));
    const taken = { name: ['is already taken'] };
    const kit = await User.create({ name: 'kit' });
    await User.query().insertMany([{ name: null }, { name: 'ann' }]);
    expect(await errors({ name: 'kit' })).toEqual(taken);
    expect([await errors({ name: 'kit', org: 2 }), await errors({ name: null })]).toEqual([null, null]);
    expect(await sent(target, () => kit.update({ age: 3 }))).toEqual(['update']);
    const ann = await User.query().select('id').where({ name: 'ann' }).firstOrThrow();
    expect(await ann.assign({ name: 'kit' }).validationErrors()).toEqual(taken);
    expect(await ann.assign({ name: 'ann' }).validationErrors()).toBeNull();
  });

  test('zod and valibot schemas report by field, also when they are async', async () => {
    const { errors } = await setup((check) => {
      check.schema(
        z.object({ id: z.number(), name: z.string().refine(async (name) => name !== 'root', 'reserved') }),
      );
      check.schema(v.object({ age: v.pipe(v.number(), v.minValue(18, 'too young')) }));
      check.schema('tags', z.array(z.string().min(1, 'empty tag')).nullable());
    });
    expect(await errors({ name: 'root', age: 3, tags: [''] })).toEqual({
      name: ['reserved'],
      age: ['too young'],
      tags: ['empty tag'],
    });
    expect(await errors({ name: 'kit', age: 30 })).toBeNull();
  });

  test('columns that were not read, and expressions, are not judged', async () => {
    const { db, User } = await setup((check) => {
      check.presence('name');
      check.range('age', { max: 5 });
      check.schema(z.object({ name: z.string(), age: z.number() }));
    });
    await User.create({ name: 'kit', age: 1 });
    await (await User.query().select('id').firstOrThrow()).update({ age: users.age.plus(1) });
    expect(await db.from(users).pluck('age')).toEqual([2]);
  });

  test('a mistaken rule is an error, not a pass', async () => {
    let rule: (check: any) => void;
    const { errors } = await setup((check) => rule(check));
    for (const [each, message] of [
      [(check: any) => check.presence('nmae'), /Did you mean "name"/],
      [(check: any) => check.length('name', { maximum: 1 }), /no option "maximum"/],
      [(check: any) => check.range('age', {}), /needs min or max/],
      [(check: any) => check.format('name', 'a'), /takes a RegExp/],
      [(check: any) => check.schema({}), /takes a Standard Schema/],
    ] as const) {
      rule = each;
      await expect(errors({})).rejects.toThrow(message);
    }
  });
});
