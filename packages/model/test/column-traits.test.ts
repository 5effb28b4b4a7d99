import { inspect } from 'node:util';
import { associations } from '@relset/associations';
import { autoValidations, model, optimisticLocking, timestamps, type Validator } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { defaultValue, t, table } from '@relset/sql-ast';
import { eachDatabase, postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { open, sent } from './tables.js';

const users = table(
  'users',
  {
    id: t.id(),
    name: t.text(),
    passwordHash: t.text().hidden(),
    updatedAt: t.timestamp().nullable().hidden(),
    tries: t.integer().default(0).hidden(),
  },
  { naming: 'snake_case' },
);

function expectUnseen(user: object) {
  const shown = [JSON.stringify(user), inspect(user), inspect({ ...user }), inspect((user as any).toJSON())];
  expect(shown.join()).not.toMatch(/passwordHash|updatedAt|tries/);
}

eachDatabase('hidden columns of a model', (target) => {
  test('are written, and never shown', async () => {
    const db = await open(target, [users]);
    const stored = () => db.from(users).pluck('name', 'passwordHash');
    const User = model(db, users).use(timestamps({ created: false }));
    const user = new User({ name: 'kit', passwordHash: 'one' });
    expectUnseen(user);
    await user.save();
    expect(user).not.toHaveProperty('passwordHash');
    expect(await sent(target, () => user.save())).toEqual([]);
    await user.update({ name: 'Kit' });
    expect(await stored()).toEqual([['Kit', 'one']]);

    (user as any).passwordHash = 'two';
    expectUnseen(user.assign({ tries: users.tries.plus(1) }));
    await user.save();
    await user.update({ tries: users.tries.plus(1) });
    await user.assign({ passwordHash: 'dropped' }).reload();
    for (const each of [user, await user.save(), await User.findOrThrow(1)])
      expect(Reflect.ownKeys(each).sort()).toEqual(['id', 'name']);
    expect(await db.from(users).pluck('passwordHash', 'tries', 'updatedAt')).toEqual([
      ['two', 2, expect.any(Date)],
    ]);
  });

  test('are there for validations and hooks, and again after a rollback', async () => {
    const db = await open(target, [users]);
    const seen: unknown[] = [];
    class User extends model(db, users).use(associations()).use(autoValidations()) {
      declare passwordHash: string;
      override validate(check: Validator<this>) {
        check.length('passwordHash', { min: 3 });
      }
      override beforeSave() {
        if (this.isChanged('passwordHash')) this.passwordHash = `#${this.passwordHash}`;
      }
      override afterSave() {
        seen.push(this.passwordHash);
      }
    }
    expect(await new User({ name: 'kit' }).validationErrors()).toEqual({ passwordHash: ['is required'] });
    const user = new User({ name: 'kit', passwordHash: 'one' });
    await db.withRollback(() => user.save());
    expectUnseen(user);
    await user.save();
    await user.update({ name: 'Kit' });
    await expect(user.update({ passwordHash: 'x' })).rejects.toThrow('passwordHash: must have a length');
    expectUnseen(user);
    expect(seen).toEqual(['#one', '#one', undefined]);
    expect(await db.from(users).pluck('passwordHash')).toEqual(['#one']);
  });

  test('stay with an instance that was read with them, which an identity map does not hand out', async () => {
    const db = await open(target, [users]);
    const User = model(db, users).use(identityMap());
    await User.create({ name: 'kit', passwordHash: 'one' });
    await withIdentityMap(async () => {
      const user = await User.query().selectAppend('passwordHash').firstOrThrow();
      await user.update({ passwordHash: 'two' });
      expect({ ...user }).toEqual({ id: 1, name: 'kit', passwordHash: 'two' });
      const plain = await User.findOrThrow(1);
      expectUnseen(plain);
      expect(await sent(target, () => User.find(1))).toEqual([]);
      await db.from(users).everyRow().update({ passwordHash: 'three' });
      expect((await user.reload()).passwordHash).toBe('three');
    });
  });

  test('cannot be the version of a lock', () => {
    expect(() => model(target.connect(), users).use(optimisticLocking({ column: 'tries' }))).toThrow(
      '"tries" of "users" cannot be hidden',
    );
  });
});

eachDatabase('computed values of a model', (target) => {
  test('reach the instance, and only with a write', async () => {
    let ticks = 0;
    const cards = table('cards', {
      code: t
        .text()
        .primaryKey()
        .defaultFn(() => `c${++ticks}`),
      size: t.integer().default(5),
      edit: t
        .integer()
        .default(0)
        .onUpdate(() => ++ticks),
    });
    const db = await open(target, [cards]);
    class Card extends model(db, cards).use(autoValidations()) {
      override validate(check: Validator<this>) {
        check.presence('code');
      }
    }
    const card = await Card.create({ size: 1 });
    expect({ ...(await card.save()) }).toEqual({ code: 'c1', size: 1, edit: 0 });
    expect({ ...(await card.update({ size: defaultValue() })) }).toEqual({ code: 'c1', size: 5, edit: 2 });
    await card.update({ edit: 9 });
    expect([card.isChanged(), ticks]).toEqual([false, 2]);
    await Card.create({ size: defaultValue() });
    expect(await db.from(cards).order('code').pluck('code', 'size', 'edit')).toEqual([
      ['c1', 5, 9],
      ['c3', 5, 0],
    ]);
  });
});

describe('an identity that is always generated', () => {
  const target = postgresTarget();

  test('is set only by a save that says so', async () => {
    const db = target.connect();
    await db.run('create table tags (id integer generated always as identity primary key)');
    const tag = new (model(db, table('tags', { id: t.id() })))({ id: 7 });
    await expect(tag.save()).rejects.toMatchObject({ code: '428C9' });
    await tag.save({ overridingSystemValue: true });
    expect(await db.from('tags').pluck('id')).toEqual([7]);
  });
});
