import { associations, oneToMany } from '@relset/associations';
import { NotFound } from '@relset/dataset';
import { model } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { open } from './tables.js';

eachDatabase('bigints in JSON', (target) => {
  test('JSON.stringify writes each as a decimal string, and toJSON() keeps it', async () => {
    const posts = table('posts', {
      id: t.bigint({ autoIncrement: true }),
      parentId: t.bigint().nullable(),
      sizes: t.array(t.bigint()).nullable(),
    });
    const db = await open(target, [posts]);
    class Post extends model(db, posts).use(associations()) {
      get associations() {
        return { replies: oneToMany(Post, { key: 'parentId' }) };
      }
    }
    class Signed extends Post {
      override toJSON() {
        return { ...super.toJSON(), isBig: typeof super.toJSON().id === 'bigint', own: 3n };
      }
    }
    await Post.create({ sizes: [2n ** 62n], replies: [{}] });
    const post = await Post.query()
      .selectAppend({ again: posts.id })
      .eager({ replies: true })
      .order('id')
      .firstOrThrow();
    expect(JSON.parse(JSON.stringify([post, await Signed.find(2n)]))).toEqual([
      {
        id: '1',
        parentId: null,
        sizes: ['4611686018427387904'],
        again: '1',
        replies: [{ id: '2', parentId: '1', sizes: null }],
      },
      { id: '2', parentId: '1', sizes: null, isBig: true, own: '3' },
    ]);
    expect(post.toJSON()).toMatchObject({ id: 1n, sizes: [2n ** 62n], replies: [{ id: 2n }] });
  });
});

describe('a view with INSTEAD OF triggers', () => {
  const target = sqliteTarget();
  const memos = table('memos', { id: t.id(), body: t.text(), stars: t.integer().default(3) });

  async function setUp() {
    const db = target.connect();
    await db.run(`
      create table kept (id integer primary key, body text not null, stars integer not null default 3);
      insert into kept (body) values ('A'), ('B');
      create view memos as select * from kept;
      create trigger adds instead of insert on memos begin insert into kept (id, body) values (new.id, upper(new.body)); end;
      create trigger edits instead of update on memos begin update kept set body = upper(new.body) where id = old.id; end;
      create trigger drops instead of delete on memos begin delete from kept where id = old.id; end`);
    return { db, Memo: model(db, memos), kept: () => db.from('kept').order('id').pluck('body') };
  }

  test('writes count their rows', async () => {
    const { db, kept } = await setUp();
    expect(await db.from(memos).insertMany([{ body: 'c' }, { body: 'd' }])).toBe(2);
    expect(
      await db
        .from(memos)
        .where({ id: [1, 2, 9] })
        .update({ body: 'x' }),
    ).toBe(2);
    expect(await db.from(memos).order('id').limit(1).delete()).toBe(1);
    expect(await db.run('DELETE FROM main.Memos where id = 4; -- the last')).toBe(1);
    expect(await kept()).toEqual(['X', 'C']);
  });

  test('an instance gets what was stored, and is destroyed once', async () => {
    const { Memo, kept } = await setUp();
    const memo = await Memo.create({ id: 7, body: 'c' });
    expect(memo.toJSON()).toEqual({ id: 7, body: 'C', stars: 3 });
    expect((await memo.update({ body: 'd' })).body).toBe('D');
    const twin = await Memo.findOrThrow(7);
    await memo.destroy();
    await expect(twin.destroy()).rejects.toThrow(NotFound);
    expect(await kept()).toEqual(['A', 'B']);
  });

  test('a create whose key only the trigger knows is refused, and writes nothing', async () => {
    const { Memo, kept } = await setUp();
    await expect(Memo.create({ body: 'c' })).rejects.toThrow('which "id" its trigger gave');
    expect(await kept()).toEqual(['A', 'B']);
  });
});
