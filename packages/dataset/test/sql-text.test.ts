import { TransactionAborted } from '@relset/dataset';
import { fn, sql, UsageError } from '@relset/sql-ast';
import { eachDatabase, portableSql, postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { withNotes } from './music.js';

eachDatabase('transaction control in SQL', (target) => {
  test.each([
    'begin; insert into notes values (2); commit',
    'insert into notes values (2); /* done */ END',
    'commit; begin',
    "prepare transaction 'x'",
    'release savepoint missing',
    'savepoint relset_1',
  ])('is refused inside a transaction, which stays open: %s', async (script) => {
    const { db, add, ids } = await withNotes(target);
    const work = db.transaction(async () => {
      await add(1);
      target.log.length = 0;
      await expect(db.run(script)).rejects.toThrow(/refused, and nothing was sent/);
      expect(target.log).toEqual([]);
      expect(await ids()).toEqual([1]);
      throw new Error('undo');
    });
    await expect(work).rejects.toThrow('undo');
    expect(await ids()).toEqual([]);
  });

  test('is refused in a query, a stream and withRollback', async () => {
    const { db, add, ids } = await withNotes(target);
    await db.withRollback(async () => {
      await add(1);
      await expect(db.query(sql`commit`).all()).rejects.toThrow('COMMIT was refused');
      await expect(
        db
          .query(sql`; end`)
          .stream()
          .next(),
      ).rejects.toThrow('COMMIT was refused');
      await expect(db.query(sql`select 1; commit`).all()).rejects.toThrow();
      await expect(db.run('rollback')).rejects.toThrow(UsageError);
      expect(await ids()).toEqual([1]);
    });
    expect(await ids()).toEqual([]);
  });

  test('does not commit the work that a refused ROLLBACK was to undo', async () => {
    const { db, add, ids } = await withNotes(target);
    const work = db.transaction(() => add(1).then(() => db.run('rollback').catch(() => {})));
    await expect(work).rejects.toThrow(TransactionAborted);
    expect(await ids()).toEqual([]);
  });

  test("runs the user's own savepoints, but not across a nested transaction", async () => {
    const { db, add, ids } = await withNotes(target);
    await db.transaction(async () => {
      await Promise.all([db.run('savepoint Mine'), add(1), db.run('rollback to mine')]);
      await db.transaction(async () => {
        await expect(db.run('release mine')).rejects.toThrow('RELEASE "mine" was refused');
        await db.run('savepoint inner_one; insert into notes values (2)');
      });
      await expect(db.run('release inner_one')).rejects.toThrow(UsageError);
      await db.run(
        portableSql(
          target,
          'savepoint b; insert into notes values (3); rollback to b; release savepoint "mine"',
        ),
      );
      await expect(db.run('release b')).rejects.toThrow(UsageError);
    });
    expect(await ids()).toEqual([2]);
  });

  test('is not seen in bodies, strings and comments', async () => {
    const { db, ids } = await withNotes(target);
    await db.transaction(() =>
      db.run(
        target.kind === 'postgres'
          ? `set transaction isolation level serializable; do $$ begin perform 1; end $$;
            create procedure p() begin atomic insert into notes values (1); end; call p() -- ; commit`
          : `create table log (line); create trigger p after insert on log begin insert into notes values (1); end;
            insert into log values ('; commit')`,
      ),
    );
    expect(await ids()).toEqual([1]);
  });
});

eachDatabase('comments in templates', (target) => {
  test('change nothing about a subquery or DDL', async () => {
    const { db, add } = await withNotes(target);
    await add(1).then(() => add(2));
    const all = db.from('notes').select('id');
    expect(
      await db
        .from('notes')
        .where(sql`id in ( /* all */ ${all} )`)
        .count(),
    ).toBe(2);
    expect(await db.query(sql`select * from notes; -- all`).count()).toBe(2);
    await db.run(sql`/* it's new */ create view later as select id from notes /* ' */ where id > ${1}`);
    expect(await db.from('later').pluck('id')).toEqual([2]);
  });
});

describe('replicas', () => {
  const target = postgresTarget();

  test('get only what is surely a read', async () => {
    const db = target.connect({ replicas: [target.adapter()] });
    await db.run(`create table notes (id serial); create function own() returns integer return 1`);
    const notes = db.from('notes');
    const server = (work: Promise<unknown>) => work.then(() => target.log.at(-1)!.server);
    expect(await server(notes.select({ n: fn('abs', 1) }).all())).toBe('replica');
    expect(await server(notes.select({ n: fn('nextval', 'notes_id_seq') }).all())).toBe('primary');
    expect(await server(notes.select({ n: fn('own') }).all())).toBe('primary');
    expect(
      await server(
        notes
          .select({ n: fn('own') })
          .server('replica')
          .all(),
      ),
    ).toBe('replica');
    expect(await server(notes.where(sql`id in (select id from notes for update)`).all())).toBe('primary');
    const write = db.query(sql`with gone as (delete from notes returning id) select * from gone`);
    expect(await server(write.server('replica').all())).toBe('primary');
  });
});
