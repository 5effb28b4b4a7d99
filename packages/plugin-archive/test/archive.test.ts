import { ForeignKeyViolation, NotFound, UniqueViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { col, jsonNull, primaryKey, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, KINDS, portableSql, runScript, targetOf } from '@relset/testing';
import { describe, expect, test } from 'vitest';

const users = table('users', { id: t.id(), handle: t.text().unique() });

/** Each database of this run with itself, and in both directions with the two that every run has. */
const ALL = [...new Set([...KINDS, 'postgres', 'sqlite'] as const)];
const PAIRS = ALL.flatMap((from) => ALL.map((to) => [from, to] as const)).filter((pair) =>
  pair.some((kind) => KINDS.includes(kind)),
);

describe.each(PAIRS)('from %s to %s', (from, to) => {
  const [main, cold] = [targetOf(from), targetOf(to)];

  test('hidden and computed columns, and an always-generated identity, come back as they were', async () => {
    let ticks = 0;
    const logins = table('logins', {
      id: t.id(),
      hash: t.text().hidden(),
      token: t
        .integer()
        .nullable()
        .defaultFn(() => ++ticks)
        .onUpdate(() => ++ticks),
    });
    const db = main.connect();
    const identity = { postgres: 'generated always as identity', sqlite: '', mysql: 'auto_increment' }[from];
    await db.run(
      `create table logins (id integer ${identity} primary key, hash text not null, token integer)`,
    );
    const Login = model(db, logins).use(archive({ to: cold.connect() }));
    await Login.createArchiveTable();
    await (await Login.create({ hash: 'secret', token: null })).destroy();
    expect(await Login.archived().first()).not.toHaveProperty('hash');
    expect(await Login.archived().pluck('hash')).toEqual(['secret']);
    expect({ ...(await Login.restoreArchived(1)) }).toEqual({ id: 1, token: null });
    expect(await db.from('logins').all()).toEqual([{ id: 1, hash: 'secret', token: null }]);
  });

  test('a row of every type is archived, listed and restored exactly', async () => {
    const things = table(
      'things',
      {
        code: t.text(),
        big: t.bigint(),
        price: t.decimal({ precision: 8, scale: 2 }),
        wide: t.decimal(),
        ratio: t.real(),
        on: t.boolean(),
        kind: t.enum(['a', 'b']),
        day: t.date(),
        time: t.time(),
        seenAt: t.timestamp().sqlType({ postgres: 'timestamp(6)', mysql: 'timestamp(6)' }),
        uuid: t.uuid(),
        doc: t.json(),
        nothing: t.json().nullable(),
        absent: t.json().nullable(),
        bytes: t.bytes(),
        moments: t.array(t.timestamp()),
        amounts: t.array(t.decimal({ precision: 30, scale: 2 })),
        twice: t.real().generated(col('ratio').times(2)),
      },
      { naming: 'snake_case', constraints: (c) => [primaryKey([c.code, c.big])] },
    );
    const db = main.connect().use(schema());
    await db.createTable(things);
    const Thing = model(db, things).use(archive({ to: cold.connect() }));
    await Thing.createArchiveTable();
    const key = ['007', 2n ** 53n + 1n];
    const row = await db.from(things).insert({
      code: '007',
      big: 2n ** 53n + 1n,
      price: '7.50',
      wide: from !== 'sqlite' ? '12345678901234567890.123456789' : '1.25',
      ratio: 0.1,
      on: true,
      kind: 'b',
      day: '2031-03-09',
      time: '01:02:03.456789',
      seenAt: sql`'2031-03-09 01:02:03.456789'`,
      uuid: '0198c5f2-0000-7000-8000-000000000001',
      doc: sql`'{"n": 9007199254740993}'`,
      nothing: jsonNull,
      bytes: Buffer.from([0, 255]),
      moments: [new Date(1)],
      amounts: ['12345678901234567890.10'],
    });
    const asText = Object.keys(things).map((name) =>
      sql.raw(
        portableSql(
          main,
          `${from === 'mysql' ? 'concat("%")' : 'cast("%" as text)'} as "${name}"`.replace(
            '%',
            name.replace('At', '_at'),
          ),
        ),
      ),
    );
    const stored = () => db.query(sql`select ${sql.join(asText)} from things`).all();
    const before = await stored();

    // The copy is of the stored row, whatever the instance lacks or has changed.
    const partial = await Thing.query().select('code', 'big').firstOrThrow();
    await partial.assign({ ratio: 9 }).destroy();
    expect(await db.from(things).count()).toBe(0);
    expect(await Thing.archived().all()).toStrictEqual([
      { ...row, archiveId: 1, archivedAt: expect.any(Date), archiveServer: 'primary' },
    ]);

    expect({ ...(await Thing.restoreArchived(key)) }).toStrictEqual(row);
    expect(await stored()).toStrictEqual(before);
    expect(await Thing.archived().count()).toBe(0);
  });
});

eachDatabase('archive', (target) => {
  async function setup(options = {}) {
    const other = await target.another();
    const [db, cold] = [target.connect().use(schema()), other.connect()];
    await db.createTable(users);
    class User extends model(db, users).use(archive({ to: cold, ...options })) {}
    await User.createArchiveTable();
    const kit = await User.create({ handle: 'kit' });
    const state = async () => [
      await db.from(users).pluck('handle'),
      await User.archived().order('archiveId').pluck('handle'),
    ];
    return { db, cold, other, User, kit, state };
  }

  test('destroy archives, on a dataset too, and delete does not', async () => {
    const { User, kit, state } = await setup();
    await User.query().insertMany([{ handle: 'ann' }, { handle: 'bo' }]);
    await kit.delete();
    await User.query().where({ handle: 'ann' }).delete();
    await User.query().everyRow().destroy();
    expect(await state()).toEqual([[], ['bo']]);
  });

  test('a soft delete makes no copy, and hardDestroy does', async () => {
    const { db, cold } = await setup();
    const notes = table('notes', { id: t.id(), deletedAt: t.timestamp().nullable() });
    await db.createTable(notes);
    const Note = model(db, notes)
      .use(archive({ to: cold }))
      .use(paranoid({ defaultScope: true, softDeleteOnDestroy: true }));
    await Note.createArchiveTable();
    const note = await Note.create({});
    await note.destroy();
    expect(await Note.archived().count()).toBe(0);
    await note.hardDestroy();
    expect((await Note.restoreArchived(1)).isDeleted).toBe(true);
  });

  test('the row stays if archiving fails', async () => {
    const { db, cold, kit } = await setup();
    await cold.run('drop table users');
    await expect(kit.destroy()).rejects.toThrow(/users/);
    expect([await db.from(users).count(), kit.isDestroyed]).toEqual([1, false]);
  });

  test("with 'continue' the row goes, and the failure is reported", async () => {
    const errors: unknown[] = [];
    const { db, cold, kit } = await setup({
      onFailure: 'continue',
      onError: (error: unknown) => errors.push(error),
    });
    await cold.close();
    await kit.destroy();
    expect([await db.from(users).count(), errors]).toEqual([0, [expect.any(Error)]]);
  });

  test('a delete that is refused leaves no copy', async () => {
    const { db, kit, state } = await setup();
    await db.run(
      portableSql(
        target,
        'create table posts (user_id integer references users (id)); insert into posts values (1)',
      ),
    );
    await expect(kit.destroy()).rejects.toThrow(ForeignKeyViolation);
    expect(await state()).toEqual([['kit'], []]);
  });

  test('a key that is used again keeps every copy, and any can be restored', async () => {
    const { User, kit, state } = await setup();
    await kit.destroy();
    await (await User.create({ id: 1, handle: 'ann' })).destroy();
    expect(await state()).toEqual([[], ['kit', 'ann']]);
    expect((await User.restoreArchived(1)).handle).toBe('ann');
    await expect(User.restoreArchived(1)).rejects.toThrow(UniqueViolation);
    await User.query().everyRow().delete();
    expect((await User.restoreArchived(1, { archiveId: 1 })).handle).toBe('kit');
    await expect(User.restoreArchived(1)).rejects.toThrow(NotFound);
    expect(await state()).toEqual([['kit'], []]);
  });

  test('no mix of destroy, restore and rollback loses the row', async () => {
    const { db, User, kit, state } = await setup();
    await db.withRollback(() => kit.destroy());
    await kit.destroy();
    expect(await state()).toEqual([[], ['kit']]);
    await db.withRollback(() => User.restoreArchived(1));
    expect(await state()).toEqual([[], ['kit']]);
    await db.transaction(async () => (await User.restoreArchived(1)).destroy());
    expect(await state()).toEqual([[], ['kit']]);
  });

  test('a destroy that is rolled back leaves no copy to list or restore', async () => {
    const { db, User, kit, state } = await setup();
    await db.withRollback(() => kit.destroy());
    await db.transaction(() => db.withRollback(() => kit.destroy()));
    expect(await state()).toEqual([['kit'], []]);
    await kit.delete();
    await expect(User.restoreArchived(1)).rejects.toThrow(NotFound);
  });

  test('a rollback of both a restore and a destroy keeps the only copy', async () => {
    const { db, User, kit, state } = await setup();
    await kit.destroy();
    await db.withRollback(async () => (await User.restoreArchived(1)).destroy());
    expect(await state()).toEqual([[], ['kit']]);
  });

  test("a rollback on the archive's database cannot take the only copy", async () => {
    const { cold, kit, state } = await setup();
    await cold
      .withRollback(() => kit.destroy())
      .catch((error) => expect(error.message).toMatch(/commit on its own/));
    expect(await state()).toEqual(target.kind === 'sqlite' ? [['kit'], []] : [[], ['kit']]);
  });

  test('the table gains new columns, and older copies restore with the default', async () => {
    const { db, cold, kit } = await setup();
    await kit.destroy();
    await db.run(portableSql(target, 'alter table users add column "rank" integer not null default 3'));
    const wider = table('users', { id: t.id(), handle: t.text(), rank: t.integer().default(3) });
    const User = model(db, wider).use(archive({ to: cold }));
    await User.createArchiveTable();
    await (await User.create({ handle: 'ann', rank: 1 })).destroy();
    expect([(await User.restoreArchived(1)).rank, (await User.restoreArchived(2)).rank]).toEqual([3, 1]);
  });

  test('a row goes back to the shard that it came from', async () => {
    const { cold, state } = await setup();
    const shard = await target.another();
    await shard.connect().use(schema()).createTable(users);
    const db = target.connect({ shards: { east: shard.adapter() } });
    const User = model(db, users).use(archive({ to: cold }));
    await (await db.withServer('east', () => User.create({ handle: 'east' }))).destroy();
    await expect(User.restoreArchived(1)).rejects.toThrow(NotFound);
    await User.restoreArchived(1, { archiveId: 1 });
    expect([await User.query().server('east').pluck('handle'), await state()]).toEqual([
      ['east'],
      [['kit'], []],
    ]);
  });

  test("the model's own database is refused as its archive", async () => {
    const { db } = await setup();
    expect(() => model(db, users).use(archive({ to: db }))).toThrow(/second database/);
    const Twin = model(db, users).use(archive({ to: target.connect() }));
    await expect(Twin.createArchiveTable()).rejects.toThrow(/is no archive/);
    expect(() => archive({ to: db, onFailure: 'ignore' as never })).toThrow(/'abort', 'continue'/);
  });

  // Each process kills itself just after a statement: the last before a commit, or the first commit.
  test.each([
    ['destroy', 'cold', 'insert', [['kit'], []]],
    ['destroy', 'cold', 'commit', [['kit'], ['kit']]],
    ['restore', 'main', 'insert', [[], ['kit']]],
    ['restore', 'main', 'commit', [['kit'], ['kit']]],
  ])(
    "a crash in %s after the %s database's %s loses nothing, and a repeat ends it",
    async (action, side, word, left) => {
      const { other, User, kit, state } = await setup();
      if (action === 'restore') await kit.destroy();
      const { code, stdout, stderr } = await runScript(`
      import { ${target.kind} as adapter } from '@relset/adapter-${target.kind === 'postgres' ? 'pg' : target.kind}';
      import { connect } from '@relset/dataset';
      import { model } from '@relset/model';
      import { archive } from '@relset/plugin-archive';
      import { t, table } from '@relset/sql-ast';
      const open = (name: string, url: string) => connect(adapter(url), {
        log: ({ text }) => name === '${side}' && text.startsWith('${word}') && process.kill(process.pid, 'SIGKILL'),
      });
      const User = model(open('main', ${JSON.stringify(target.url)}), table('users', { id: t.id(), handle: t.text() }))
        .use(archive({ to: open('cold', ${JSON.stringify(other.url)}) }));
      await ${action === 'destroy' ? '(await User.findOrThrow(1)).destroy()' : 'User.restoreArchived(1)'};
      console.log('survived');
      process.exit();
    `);
      expect({ code, stdout, stderr }).toEqual({ code: null, stdout: '', stderr: '' });
      expect(await state()).toEqual(left);
      await (action === 'destroy' ? kit.destroy() : User.restoreArchived(1));
      expect(await state()).toEqual(action === 'destroy' ? [[], ['kit']] : [['kit'], []]);
    },
  );
});
