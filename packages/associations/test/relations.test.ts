import { associations, computed, manyToOne, oneToMany, polymorphic } from '@relset/associations';
import { untyped } from '@relset/dataset/plugin';
import { model } from '@relset/model';
import { type Instance, modelOf, relationsOf } from '@relset/model/plugin';
import { col, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { ids } from './support/music.js';

const posts = table('posts', { id: t.integer().primaryKey() });
const notes = table('notes', { id: t.integer().primaryKey(), postId: t.integer(), kind: t.text() });

eachDatabase('associations as relations', (target) => {
  async function setup() {
    const db = target.connect();
    await db.run(
      portableSql(
        target,
        `create table posts (id integer primary key);
      create table notes (id integer primary key, "postId" integer, kind text);
      insert into posts values (1), (2);
      insert into notes values (1, 1, 'post'), (2, 1, 'post'), (3, 2, 'post')`,
      ),
    );
    class Post extends model(db, posts).use(associations()) {
      get associations() {
        return {
          notes: oneToMany(Note, { key: 'postId', order: ['id'] }),
          firstNotes: oneToMany(Note, { key: 'postId', order: ['id'], limit: 1 }),
          typed: oneToMany(Note, { as: 'subject' }),
          score: computed({ default: 0, eagerLoader() {} }),
        };
      }
    }
    class Note extends model(db, notes).use(associations()) {
      get associations() {
        return {
          post: manyToOne(Post, { key: 'postId' }),
          subject: polymorphic({ post: Post }, { key: 'postId', typeKey: 'kind' }),
        };
      }
    }
    return { db, Post, Note };
  }

  test('each has its targets and keys, and a foreign key only if that alone decides its rows', async () => {
    const { Post, Note } = await setup();
    const described = [Post, Note].flatMap((Class) => {
      const relations = relationsOf(modelOf(Class))!;
      return relations.names().map((name) => {
        const { targets, ownerKey, foreignKey } = relations.get(name);
        return [name, targets.map((each) => each.name), ownerKey, foreignKey];
      });
    });
    expect(described).toEqual([
      ['notes', ['Note'], ['id'], ['postId']],
      ['firstNotes', ['Note'], ['id'], undefined],
      ['typed', ['Note'], ['id'], undefined],
      ['score', [], ['id'], undefined],
      ['post', ['Post'], ['postId'], undefined],
      ['subject', ['Post'], ['postId', 'kind'], undefined],
    ]);
    expect(() => relationsOf(modelOf(Post))!.get('note')).toThrow('Did you mean "notes"?');
  });

  test('it gives the rows of one owner, a join, and what is loaded', async () => {
    const { Post } = await setup();
    const relation = relationsOf(modelOf(Post))!.get('notes');
    const post = await Post.findOrThrow(1);
    const owner = post as unknown as Instance;
    expect(await relation.datasetOf(owner).pluck('id')).toEqual([1, 2]);
    const joined = relation.join(untyped(Post.query()), 'n', (rows) => rows.exclude({ id: 1 }));
    expect(await joined.order('id').pluck('id', col('n', 'id'))).toEqual([
      [1, 2],
      [2, 3],
    ]);
    expect(relation.loadedBy(owner)).toEqual([]);
    await post.load('notes');
    expect(ids(relation.loadedBy(owner))).toEqual([1, 2]);
  });

  test('a model has the relations of one plugin at most', async () => {
    const { db, Post } = await setup();
    expect(relationsOf(modelOf(model(db, posts)))).toBeUndefined();
    const rival = { name: 'rival', setup: () => ({ relations: () => relationsOf(modelOf(Post))! }) };
    expect(() => Post.use(rival)).toThrow('The plugin rival cannot give relations');
  });
});
