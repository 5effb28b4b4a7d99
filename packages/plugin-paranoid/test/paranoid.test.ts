import { NotFound, UniqueViolation } from '@relset/dataset';
import { model, optimisticLocking, StaleRow } from '@relset/model';
import { liveUnique, paranoid } from '@relset/plugin-paranoid';
import { checkSchema, schema } from '@relset/schema';
import { alias, exists, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { afterEach, expect, test, vi } from 'vitest';

const files = table(
  'files',
  {
    id: t.id(),
    owner: t.integer(),
    version: t.integer().default(0),
    deletedAt: t.timestamp().nullable(),
    deletedBy: t.text().nullable(),
  },
  { naming: 'snake_case' },
);
const owners = table('owners', { id: t.id() });
const PAST = new Date(1000);

afterEach(() => void vi.useRealTimers());

eachDatabase('soft delete', (target) => {
  async function setup(options: object = { defaultScope: true }) {
    const db = target.connect().use(schema());
    await db.createTable(files);
    await db
      .from(files)
      .insertMany([{ owner: 1, deletedAt: PAST }, { owner: 2 }, { owner: 2, deletedAt: PAST }]);
    class File extends model(db, files).use(paranoid({ deletedBy: 'deletedBy', ...options })) {}
    return { db, File, live: () => db.from(files).where({ deletedAt: null }).order('id').pluck('id') };
  }
  const ids = (ds: any) => ds.order('id').pluck('id');

  test('an instance is deleted with its author, and recovered without', async () => {
    const { db, File, live } = await setup();
    const file = await File.findOrThrow(2);
    file.owner = 7;
    expect([await file.softDelete({ by: 'kit' }), file.isDeleted, await live()]).toEqual([true, true, []]);
    expect(await db.from(files).where({ id: 2 }).pluck('owner', 'deletedBy')).toEqual([[2, 'kit']]);
    expect([await file.recover(), file.isDeleted, file.deletedBy, await live()]).toEqual([
      true,
      false,
      null,
      [2],
    ]);
    expect(await file.recover()).toBe(false);
  });

  test('a repeat through an older instance keeps the first stamp and author', async () => {
    const { db, File } = await setup();
    const [first, second] = [await File.findOrThrow(2), await File.findOrThrow(2)];
    await first.softDelete({ by: 'kit' });
    expect(await second.softDelete({ by: 'ann' })).toBe(false);
    expect({ ...second }).toEqual({ ...first });
    await db.from(files).everyRow().delete();
    await expect(second.softDelete()).rejects.toThrow(NotFound);
  });

  test('by default nothing is hidden, and destroy removes the row', async () => {
    const { File } = await setup({});
    const all = File.query();
    expect([await ids(all), await ids(all.notDeleted()), await ids(all.deleted())]).toEqual([
      [1, 2, 3],
      [2],
      [1, 3],
    ]);
    await (await File.findOrThrow(1)).destroy();
    expect(await ids(all)).toEqual([2, 3]);
  });

  test('the default scope holds in finds, counts, updates and deletes', async () => {
    const { db, File } = await setup();
    expect([await File.find(1), await File.query().count(), await ids(File.query().unfiltered())]).toEqual([
      null,
      1,
      [2],
    ]);
    expect(await File.query().where({ owner: 2 }).update({ owner: 5 })).toBe(1);
    expect(await File.query().everyRow().delete()).toBe(1);
    expect(await db.from(files).order('id').pluck('owner')).toEqual([1, 2]);
  });

  test('it holds in joins, under an alias and in subqueries', async () => {
    const { db, File } = await setup();
    await db.createTable(owners);
    const all = db.from(owners).order('id');
    await db.from(owners).insertMany([{}, {}]);
    const other = alias(File, 'other');
    expect(await all.leftJoin(File, { owner: owners.id }).pluck(owners.id, files.id)).toEqual([
      [1, null],
      [2, 2],
    ]);
    expect(await all.join(other, { owner: owners.id }).pluck(other.id)).toEqual([2]);
    expect(await ids(all.where({ id: File.query().select('owner') }))).toEqual([2]);
    expect(await ids(all.where(exists(File.query().where({ owner: owners.id }))))).toEqual([2]);
    expect(await all.join(File.query().withDeleted(), { owner: owners.id }).count()).toBe(3);
    const pairs = File.query().join(other, { owner: files.owner }).withDeleted();
    expect(await pairs.order(files.id).pluck(files.id, other.id)).toEqual([
      [2, 2],
      [3, 2],
    ]);
  });

  test("the soft-delete filter and the user's filter do not damage each other", async () => {
    const { File } = await setup();
    const first = File.query().where({ owner: 1 });
    expect(await ids(first.or({ owner: 2 }))).toEqual([2]);
    expect(await ids(File.query().where(sql`owner = 1 or owner = 2`))).toEqual([2]);
    expect(await ids(first.deleted())).toEqual([1]);
    expect(await ids(first.deleted().or({ owner: 2 }))).toEqual([1, 3]);
    expect(await ids(first.invert())).toEqual([2]);
  });

  test('the last choice wins, also over fromSelf and union', async () => {
    const all = (await setup()).File.query();
    expect(await ids(all.deleted().withDeleted())).toEqual([1, 2, 3]);
    expect(await ids(all.deleted().notDeleted())).toEqual([2]);
    expect(await ids(all.notDeleted().deleted())).toEqual([1, 3]);
    expect(await ids(all.where({ owner: 2 }).fromSelf().withDeleted())).toEqual([2, 3]);
    expect(
      await ids(
        all
          .where({ id: 1 })
          .union(all.where({ id: 2 }))
          .deleted(),
      ),
    ).toEqual([1]);
  });

  test('bulk calls need a filter, and touch only the rows in the other state', async () => {
    const { db, File, live } = await setup();
    const all = File.query();
    for (const call of ['softDelete', 'recover', 'hardDestroy', 'delete'] as const) {
      await expect(all.withDeleted()[call]()).rejects.toThrow(/has no filter/);
    }
    expect([await all.deleted().softDelete(), await all.notDeleted().recover()]).toEqual([0, 0]);
    expect(await all.withDeleted().where({ owner: 2 }).softDelete({ by: 'kit' })).toBe(1);
    expect(await db.from(files).where({ deletedAt: PAST, deletedBy: null }).count()).toBe(2);
    expect([await all.where({ owner: 2 }).recover(), await live()]).toEqual([2, [2, 3]]);
    expect([await all.deleted().delete(), await ids(db.from(files))]).toEqual([1, [2, 3]]);
  });

  test('softDeleteOnDestroy runs the hooks of destroy, and hardDestroy remains', async () => {
    const { db, File, live } = await setup({ softDeleteOnDestroy: true });
    const seen: boolean[] = [];
    class Hooked extends File {
      override beforeDestroy = () => void seen.push(this.isDeleted);
      override afterDestroy = () => void seen.push(this.isDeleted);
    }
    const file = await Hooked.findOrThrow(2);
    await file.destroy();
    expect([seen, file.isDestroyed, await live(), await db.from(files).count()]).toEqual([
      [false, true],
      false,
      [],
      3,
    ]);
    await file.hardDestroy();
    await Hooked.query().where({ id: 1 }).hardDestroy();
    expect([seen.length, await ids(db.from(files))]).toEqual([6, [3]]);
  });

  test("a rollback restores the instance's state with the row", async () => {
    const { db, File, live } = await setup();
    const [file, gone] = [await File.findOrThrow(2), await File.query().deleted().order('id').firstOrThrow()];
    await db.withRollback(async () => [await file.softDelete({ by: 'kit' }), await gone.recover()]);
    expect([file.isDeleted, file.deletedBy, gone.deletedAt, await live()]).toEqual([false, null, PAST, [2]]);
    expect([file.isChanged(), gone.isChanged()]).toEqual([false, false]);
  });

  test('an optimistic lock guards a soft delete', async () => {
    const File = (await setup()).File.use(optimisticLocking({ column: 'version' }));
    const [file, stale] = [await File.findOrThrow(2), await File.findOrThrow(2)];
    await file.update({ owner: 9 });
    await expect(stale.softDelete()).rejects.toThrow(StaleRow);
    expect([await file.softDelete(), await file.softDelete(), file.version]).toEqual([true, false, 2]);
  });

  test('deleted rows hold no unique values', async () => {
    const accounts = table(
      'accounts',
      { id: t.id(), handle: t.text(), logins: t.integer().default(0), deletedAt: t.timestamp().nullable() },
      { constraints: (c) => [liveUnique([c.handle])] },
    );
    const db = target.connect().use(schema());
    await db.createTable(accounts);
    class Account extends model(db, accounts).use(paranoid({ defaultScope: true })) {
      override validate(check: any) {
        check.unique('handle', { among: Account.query().notDeleted() });
      }
    }
    const first = await Account.create({ handle: 'kit' });
    await first.softDelete();
    await Account.create({ handle: 'kit' });
    await expect(Account.create({ handle: 'kit' })).rejects.toThrow(/already taken/);
    const upsert = Account.query()
      .onConflict({ target: ['handle'], where: { deletedAt: null }, update: ['logins'] })
      .insert({ handle: 'kit', logins: 4 });
    if (target.kind === 'mysql') {
      await expect(upsert).rejects.toThrow(/does not support partial indexes/);
      await Account.updateOrCreate({ handle: 'kit' }, { logins: 4 });
    } else await upsert;
    expect(await checkSchema(db, [accounts])).toEqual([]);
    await expect(first.recover()).rejects.toThrow(UniqueViolation);
    expect(first.isDeleted).toBe(true);
    expect(await db.from(accounts).order('id').pluck('logins', 'deletedAt')).toEqual([
      [0, first.deletedAt],
      [4, null],
    ]);
  });

  test('with liveValue the column joins a unique constraint, even within one millisecond', async () => {
    const liveValue = new Date(0);
    const tags = table(
      'tags',
      { id: t.id(), name: t.text(), gone: t.timestamp({ as: 'string' }) },
      { constraints: (c) => [unique([c.name, c.gone]), liveUnique([c.name], { column: 'gone', liveValue })] },
    );
    const db = target.connect().use(schema());
    await db.createTable(tags);
    const Tag = model(db, tags).use(paranoid({ column: 'gone', liveValue, defaultScope: true }));
    vi.useFakeTimers({ toFake: ['Date'] });
    for (let i = 0; i < 3; i++) await (await new Tag({ name: 'a' }).save()).softDelete();
    const tag = await Tag.query().deleted().firstOrThrow();
    expect([await tag.recover(), tag.isDeleted, await ids(Tag.query())]).toEqual([true, false, [tag.id]]);
    await expect(new Tag({ name: 'a' }).save()).rejects.toThrow(UniqueViolation);
  });

  test('mistakes name their fix', async () => {
    const { db, File } = await setup();
    const use = (options: object) => () => model(db, files).use(paranoid(options)).query();
    expect(use({ column: 'deleted_at' })).toThrow(/Did you mean "deletedAt"/);
    expect(use({ column: 'owner' })).toThrow(/t\.timestamp/);
    expect(use({ deletedBy: 'owner' })).toThrow(/nullable/);
    expect(use({ liveValue: 'never' })).toThrow(/liveValue to be a time/);
    expect(use({ cascade: ['x'] })).toThrow(/needs associations/);
    expect(use({ default_scope: true })).toThrow(/Did you mean "defaultScope"/);
    await expect(
      use({})()
        .everyRow()
        .softDelete({ by: 'kit' as never }),
    ).rejects.toThrow(/deletedBy/);
    await expect(new File().softDelete()).rejects.toThrow(/not saved yet/);
    const partial = await File.query().select('id').firstOrThrow();
    expect(() => partial.isDeleted).toThrow(/read without "deletedAt"/);
  });
});
