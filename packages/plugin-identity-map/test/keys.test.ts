import { model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';

eachDatabase('keys in an identity map', (target) => {
  test('every spelling of a decimal finds one object, also after another program changes its scale', async () => {
    const db = target.connect();
    await db.run(
      portableSql(target, 'create table rates (k numeric primary key); insert into rates values (10.0), (1)'),
    );
    const Rate = model(db, table('rates', { k: t.decimal().primaryKey() })).use(identityMap());
    await withIdentityMap(async () => {
      const rate = await Rate.find('10');
      await db.run('update rates set k = 10.000 where k = 10');
      target.log.length = 0;
      for (const key of ['10.0', '10.00', 10, 10n]) expect(await Rate.find(key as never)).toBe(rate);
      expect(target.log).toEqual([]);
      const [one, ten] = await Rate.query().order('k').all();
      expect([one === rate, ten === rate]).toEqual([false, true]);
    });
  });

  test('a text that the database finds equal gives the same object', async () => {
    const db = target.connect();
    if (target.kind === 'postgres') await db.run('create extension citext');
    await db.run(
      portableSql(
        target,
        `create table users (k ${target.kind === 'postgres' ? 'citext' : 'text collate nocase'} primary key);
      insert into users values ('Kit')`,
      ),
    );
    const User = model(db, table('users', { k: t.text().primaryKey() })).use(identityMap());
    await withIdentityMap(async () => {
      const user = await User.find('KIT');
      expect(user!.k).toBe('Kit');
      expect(await User.find('kit')).toBe(user);
    });
  });
});
