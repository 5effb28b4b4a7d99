import { migrate, schema } from '@relset/schema';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { appliedIn, tablesOf } from './support.js';

eachDatabase('SQL scripts in a migration', (target) => {
  test('one with its own COMMIT changes nothing, unless the migration has no transaction', async () => {
    const db = target.connect().use(schema());
    const up = () => db.run('begin; create table a (n integer); commit');
    await expect(migrate(db, { migrations: { '1_a': { up } } })).rejects.toThrow('BEGIN was refused');
    expect(await tablesOf(db)).not.toContain('a');
    await migrate(db, { migrations: { '1_a': { up, transaction: false } } });
    expect(await tablesOf(db)).toContain('a');
    expect(await appliedIn(db)).toEqual(['1_a']);
  });

  test('DROP TABLE in a comment or a string does not switch foreign keys off', async () => {
    const db = target.connect().use(schema());
    await db.run(
      portableSql(
        target,
        `create table a (id integer primary key); create table b (a integer references a on delete cascade);
      insert into a values (1); insert into b values (1)`,
      ),
    );
    const up = () => db.run(`delete from a where 'drop table' <> '' -- not: drop table a`);
    await migrate(db, { migrations: { '1_a': { up } } });
    expect(await db.from('b').count()).toBe(0);
  });
});
