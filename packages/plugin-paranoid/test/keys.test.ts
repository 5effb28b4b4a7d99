import { associations, oneToMany } from '@relset/associations';
import { placeOf } from '@relset/dataset/plugin';
import { model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql, postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';

const texts = (parent: string, child: string) => ({
  types: [parent, child],
  columns: [t.text(), t.text()],
  parents: `(1, 'Kit'), (2, 'ab')`,
  children: `(1, 'Kit'), (2, 'KIT'), (3, 'ab'), (4, 'AB'), (5, 'other')`,
});
const numbers = {
  types: ['numeric(8,2)', 'integer'],
  columns: [t.decimal({ precision: 8, scale: 2 }), t.integer()],
  parents: '(1, 1), (2, 1.5)',
  children: '(1, 1), (2, 1), (3, 2)',
};
const PAIRS = {
  postgres: [texts('handle', 'handle'), texts('text', 'citext'), texts('char(5)', 'varchar(5)'), numbers],
  sqlite: [texts('text collate nocase', 'text'), texts('text', 'text collate nocase'), numbers],
  mysql: [texts('citext', 'citext'), texts('varchar(9) character set latin1', 'citext'), numbers],
};

eachDatabase('the keys of a cascade', (target) => {
  describe.each(PAIRS[target.kind])('$types', (pair) => {
    test.each([{}, { scope: (ds: any) => ds }])('reach the rows of a join, with %o', async (options) => {
      const db = target.connect();
      if (target.kind === 'postgres') await db.run('create extension citext; create domain handle as citext');
      const stamp = `"deletedAt" ${target.kind === 'postgres' ? 'timestamptz' : 'timestamp'}`;
      await db.run(
        portableSql(
          target,
          `create table parents (id integer primary key, k ${pair.types[0]} unique, ${stamp});
        create table children (id integer primary key, k ${pair.types[1]}, ${stamp});
        insert into parents (id, k) values ${pair.parents}; insert into children (id, k) values ${pair.children}`,
        ),
      );
      const common = { id: t.integer().primaryKey(), deletedAt: t.timestamp().nullable() };
      const children = table('children', { ...common, k: pair.columns[1]! });
      const parents = table('parents', { ...common, k: pair.columns[0]! });
      const Child = model(db, children).use(paranoid());
      class Parent extends model(db, parents)
        .use(associations())
        .use(paranoid({ cascade: ['children'] })) {
        get associations() {
          return { children: oneToMany(Child, { key: 'k', primaryKey: 'k', ...options }) };
        }
      }
      const deleted = () => db.from(children).exclude({ deletedAt: null }).order('id').pluck('id');
      const expectJoin = async () => {
        const rows = await db
          .query<{ id: number }>(
            sql`select c.id from parents p join children c on p.k = c.k where p.${sql.id('deletedAt')} is not null order by 1`,
          )
          .all();
        expect(await deleted()).toEqual(rows.map(({ id }) => id));
      };

      const first = (await Parent.find(1))!;
      await first.softDelete();
      expect(await deleted()).toContain(1);
      await expectJoin();
      await Parent.query().everyRow().softDelete();
      await expectJoin();
      await first.recover();
      await expectJoin();
      await Parent.query().everyRow().recover();
      expect(await deleted()).toEqual([]);
    });
  });
});

eachDatabase('hidden columns', (target) => {
  test('can hold the stamp and the deleter, also in a cascade and under an identity map', async () => {
    const db = target.connect().use(schema());
    const nodes = table('nodes', {
      id: t.id(),
      parentId: t.integer().nullable(),
      deletedAt: t.timestamp().nullable().hidden(),
      deletedBy: t.text().nullable().hidden(),
    });
    await db.createTable(nodes);
    await db.from(nodes).insertMany([{ parentId: null }, { parentId: 1 }]);
    class Node extends model(db, nodes)
      .use(associations())
      .use(identityMap())
      .use(paranoid({ deletedBy: 'deletedBy', defaultScope: true, cascade: ['children'] })) {
      get associations() {
        return { children: oneToMany(Node, { key: 'parentId' }) };
      }
    }
    await withIdentityMap(async () => {
      const [root, leaf] = await Node.query().order('id').all();
      await root!.softDelete({ by: 'kit' });
      expect(await db.from(nodes).pluck('deletedBy')).toEqual(['kit', 'kit']);
      expect([await Node.find(1), await Node.find(2), await root!.softDelete()]).toEqual([null, null, false]);
      expect(() => root!.isDeleted).toThrow('without "deletedAt"');
      await root!.recover();
      expect(await Node.query().count()).toBe(2);
      expect(JSON.stringify([root, leaf])).not.toContain('deleted');
    });
  });
});

describe('the plan of a recovery', () => {
  const target = postgresTarget();

  test('does not compare each child with each owner, though the statistics know of no deleted row', async () => {
    const db = target.connect();
    await db.run(`create table parents (id integer primary key, "deletedAt" timestamptz);
      create table children (id integer primary key, k integer, "deletedAt" timestamptz) with (autovacuum_enabled = false);
      insert into parents select generate_series(1, 600); insert into children select id, id from parents; analyze`);
    const common = { id: t.integer().primaryKey(), deletedAt: t.timestamp().nullable() };
    const Child = model(db, table('children', { ...common, k: t.integer() })).use(paranoid());
    class Parent extends model(db, table('parents', common))
      .use(associations())
      .use(paranoid({ cascade: ['children'] })) {
      get associations() {
        return { children: oneToMany(Child, { key: 'k' }) };
      }
    }
    await Parent.query().everyRow().softDelete();
    target.log.length = 0;
    await db.withRollback(() => Parent.query().everyRow().recover());

    const { text, values } = target.log.find((event) => /^select .* from "children"/.test(event.text))!;
    const { rows } = await placeOf(db).adapter.query({
      text: `explain analyze ${text}`,
      values,
      shape: { columns: [], open: true },
    });
    const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
    expect(plan).toMatch(/rows=600\b/);
    expect(Number(/Removed by Join Filter: (\d+)/.exec(plan)?.[1] ?? 0)).toBeLessThan(6000);
  });
});
