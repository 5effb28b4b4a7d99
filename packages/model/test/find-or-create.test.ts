import { associations, manyToOne } from '@relset/associations';
import { Rollback, SerializationFailure, UniqueViolation } from '@relset/dataset';
import { autoValidations, defaultScope, model, optimisticLocking, type Validator } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { cachedModel, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { col, gt, index, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { open, sent } from './tables.js';

const users = table(
  'users',
  {
    id: t.id(),
    email: t.text().unique(),
    nick: t.text().nullable().unique(),
    teamName: t.text().nullable(),
    visits: t.integer().default(0),
    lockVersion: t.integer().default(0),
    tags: t.array(t.text()).nullable(),
  },
  { naming: 'snake_case' },
);
const times = <T>(count: number, work: (i: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, i) => work(i)));

eachDatabase('findOrCreate and updateOrCreate', (target) => {
  test('find the row by its keys, and use the values only as they should', async () => {
    const db = await open(target, [users]);
    const User = model(db, users);
    const kit = await User.findOrCreate({ email: 'kit' }, { visits: 1 });
    expect(await sent(target, () => User.findOrCreate({ email: 'kit' }, { visits: 2 }))).toEqual(['select']);
    expect(await User.updateOrCreate({ email: 'kit' }, { nick: 'k' })).toMatchObject({
      id: kit.id,
      visits: 1,
    });
    await User.updateOrCreate({ email: 'ann' }, { visits: 3, nick: 'x' }, { only: ['visits'] });
    expect(await db.from(users).order('id').pluck('email', 'nick', 'visits')).toEqual([
      ['kit', 'k', 1],
      ['ann', null, 3],
    ]);
  });

  test('take null as NULL, and a list as one value', async () => {
    const User = model(await open(target, [users]), users);
    const first = await User.findOrCreate({ nick: null, tags: ['a', 'b'] }, { email: 'one' });
    expect((await User.findOrCreate({ nick: null, tags: ['a', 'b'] }, { email: 'two' })).id).toBe(first.id);
    expect((await User.findOrCreate({ nick: null, tags: ['a'] }, { email: 'two' })).id).not.toBe(first.id);
    await expect(User.updateOrCreate({ nick: null }, { email: 'x' })).rejects.toThrow(
      'several rows with that nick',
    );
  });

  test('refuse bad input by name, also where the row is there', async () => {
    const db = await open(target, [users]);
    const User: any = model(db, users);
    await User.create({ email: 'kit' });
    for (const [keys, values, message] of [
      [{}, {}, 'at least one key'],
      [null, {}, 'takes an object'],
      [{ email: undefined }, {}, '"email", but got undefined'],
      [{ email: col('nick') }, {}, 'that is SQL'],
      [{ email: gt('a') }, {}, /email/],
      [{ mail: 'kit' }, {}, 'Did you mean "email"'],
      [{ email: 'kit' }, { visit: 1 }, 'Did you mean "visits"'],
      [{ email: 'kit' }, { email: 'ann' }, '"email" as a key'],
    ] as const) {
      await expect(User.findOrCreate(keys, values)).rejects.toThrow(message);
      await expect(User.updateOrCreate(keys, values)).rejects.toThrow(message);
    }
    expect(await db.from(users).pluck('email')).toEqual(['kit']);
  });

  test('give all concurrent callers one row, with or without a unique key', async () => {
    const db = await open(target, [users]);
    const committed: string[] = [];
    const classes = [db, target.connect()].map(
      (each) =>
        class extends model(each, users).use(optimisticLocking()) {
          override validate(check: Validator<this>) {
            check.unique('email');
          }
          override afterCommit(action: string) {
            if (action === 'create') committed.push(this.email);
          }
        },
    );
    const found = await times(6, (i) => classes[i % 2]!.findOrCreate({ email: 'kit' }));
    const inOne = await db.transaction(() => times(3, () => classes[0]!.findOrCreate({ email: 'ann' })));
    const loose = await times(6, (i) =>
      classes[i % 2]!.findOrCreate({ teamName: 'red' }, { email: `red${i}` }),
    );
    const updated = await times(6, (i) => classes[i % 2]!.updateOrCreate({ email: 'bo' }, { visits: i + 1 }));
    for (const group of [found, inOne, loose, updated])
      expect(new Set(group.map(({ id }) => id)).size).toBe(1);
    expect(committed).toHaveLength(4);
    expect(await db.from(users).count()).toBe(4);
    expect(await db.from(users).where({ email: 'bo' }).get('lockVersion')).toBe(5);
  });

  test('pass on the violation of another key, or of a row out of scope, and the transaction goes on', async () => {
    const db = await open(target, [users]);
    const User = model(db, users);
    const Regular = User.use(defaultScope({ visits: gt(0) }));
    await db.transaction(async () => {
      await User.create({ email: 'kit', nick: 'k' });
      await expect(User.findOrCreate({ email: 'ann' }, { nick: 'k' })).rejects.toThrow(UniqueViolation);
      await expect(Regular.updateOrCreate({ email: 'kit' }, { visits: 1 })).rejects.toThrow(UniqueViolation);
      await expect(Regular.findOrCreate({ teamName: 'red' }, { email: 'bo' })).rejects.toThrow(
        'keys do not find',
      );
      await User.findOrCreate({ email: 'ann' });
    });
    expect(await db.from(users).order('id').pluck('email', 'visits')).toEqual([
      ['kit', 0],
      ['ann', 0],
    ]);
  });

  test('keep to the tenant and the shard, look past the cache, and take nested values', async () => {
    const teams = table('teams', { id: t.id(), name: t.text() });
    const seats = table(
      'seats',
      { id: t.id(), tenantId: tenantColumn(t.integer()), code: t.text(), teamId: t.integer().nullable() },
      { constraints: (c) => [unique([c.tenantId, c.code])] },
    );
    const other = await target.another();
    const east = await open(other, [teams, seats]);
    const plain = await open(target, [teams, seats], { shards: { east: other.adapter() } });
    const db = plain.use(tenants({ column: 'tenantId' })).use(queryCache({ store: memoryStore() }));
    const Team = model(db, teams);
    class Seat extends model(db, seats).use(associations()).use(autoValidations()).use(cachedModel()) {
      get associations() {
        return { team: manyToOne(Team, { key: 'teamId' }) };
      }
    }
    await times(4, (i) =>
      db.withTenant(i % 2, () => Seat.findOrCreate({ code: 'a' }, { team: { name: 'red' } })),
    );
    expect(await plain.from(seats).order('tenantId').pluck('tenantId')).toEqual([0, 1]);
    expect(await plain.from(teams).count()).toBe(2);

    await db.withTenant(1, async () => {
      const taken = { errors: { code: ['is already taken'] } };
      await expect(Seat.create({ code: 'a' })).rejects.toMatchObject(taken);
      await expect(new Seat({ code: 'a' }).save({ validate: false })).rejects.toMatchObject(taken);
      await Seat.findOrCreate({ code: 'a' });
      await plain.from(seats).everyRow().delete();
      expect((await Seat.findOrCreate({ code: 'a' })).teamId).toBeNull();
      await db.withServer('east', () => Seat.updateOrCreate({ teamId: 5 }, { code: 'b' }));
    });
    expect(await east.from(seats).pluck('tenantId', 'code')).toEqual([[1, 'b']]);
  });

  test('update what an identity map holds an older value for', async () => {
    const db = await open(target, [users]);
    const User = model(db, users).use(identityMap());
    await withIdentityMap(async () => {
      const kit = await User.create({ email: 'kit', visits: 1 });
      await db.from(users).everyRow().update({ visits: 2 });
      expect(await User.updateOrCreate({ email: 'kit' }, { visits: 1 })).toBe(kit);
    });
    expect(await db.from(users).pluck('visits')).toEqual([1]);
  });

  test("pass on a hook's Rollback", async () => {
    class User extends model(await open(target, [users]), users) {
      override beforeCreate() {
        throw new Rollback();
      }
    }
    await expect(User.findOrCreate({ teamName: 'red' }, { email: 'kit' })).rejects.toThrow(Rollback);
  });
});

describe('findOrCreate beside other transactions', () => {
  const target = postgresTarget();
  const isolation = 'repeatable read';

  test.each([false, true])(
    'a rival outside the snapshot is a failure that retry covers (validated: %s)',
    async (validated) => {
      const db = await open(target, [users]);
      const User = validated ? model(db, users).use(autoValidations()) : model(db, users);
      const race = (email: string) => async () => {
        await User.query().count();
        await db.outsideTransaction(() => db.from(users).onConflict().insert({ email, visits: 7 }));
        return await User.findOrCreate({ email });
      };
      await expect(db.transaction(race('kit'), { isolation })).rejects.toThrow(SerializationFailure);
      expect(await db.transaction(race('ann'), { isolation, retry: 1 })).toMatchObject({ visits: 7 });
    },
  );

  test('a snapshot needs a unique key, which may be partial', async () => {
    const seats = table(
      'seats',
      { id: t.id(), code: t.text(), row: t.integer(), open: t.boolean() },
      { constraints: (c) => [index([c.code], { unique: true, where: { open: true } })] },
    );
    const db = await open(target, [seats]);
    const Seat = model(db, seats);
    const inSnapshot = (work: () => unknown) => db.transaction(work, { isolation });
    await inSnapshot(() => Seat.findOrCreate({ code: 'a' }, { row: 1, open: true }));
    await expect(inSnapshot(() => Seat.findOrCreate({ code: 'b' }, { row: 1, open: false }))).rejects.toThrow(
      'covers code',
    );
    await expect(inSnapshot(() => Seat.findOrCreate({ row: 2 }, { code: 'c', open: true }))).rejects.toThrow(
      'covers row',
    );
    expect(await db.from(seats).pluck('code')).toEqual(['a']);
  });

  test('a create is tried again if its rival is gone', async () => {
    const db = await open(target, [users]);
    let tries = 0;
    class User extends model(db, users) {
      override async beforeCreate() {
        if (tries++ === 0) await db.outsideTransaction(() => db.from(users).insert({ email: 'kit' }));
      }
      override async afterRollback() {
        await db.from(users).everyRow().delete();
      }
    }
    await User.findOrCreate({ email: 'kit' }, { visits: 2 });
    expect(await db.from(users).pluck('visits')).toEqual([2]);
  });

  test('a replica that lags is not asked', async () => {
    const replica = await target.another();
    await open(replica, [users]);
    const db = await open(target, [users], { replicas: [replica.adapter()] });
    const { id } = await db.from(users).insert({ email: 'kit' });
    expect((await model(db, users).findOrCreate({ email: 'kit' })).id).toBe(id);
  });
});
