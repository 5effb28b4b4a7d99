import { schema } from '@relset/schema';
import { sql, t } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

eachDatabase('the digits of a value under setType', (target) => {
  async function holding(type: string, value: string) {
    const db = target.connect().use(schema());
    await db.run(`create table x (v ${type}); insert into x values (${value})`);
    return {
      db,
      stored: () =>
        db
          .query(sql`select cast(v as ${sql.raw(target.kind === 'mysql' ? 'char' : 'text')}) as v from x`)
          .pluck('v'),
    };
  }

  test.each([
    ['double precision', '0.30000000000000004', t.text(), '0.30000000000000004'],
    ['numeric(8,2)', '7.5', t.text(), '7.50'],
    ['text', "'1.23456789012345678'", t.decimal({ precision: 8, scale: 2 }), '1.23'],
    ['text', "'9007199254740993'", t.decimal(), '9007199254740993'],
  ])('%s %s comes out alike on every database', async (type, value, to, expected) => {
    const { db, stored } = await holding(type, value);
    await db.alterTable('x', (a) => a.setType('v', to));
    // MySQL holds a decimal without a scale with 30 places.
    expect((await stored()).map((text) => String(text).replace(/\.0{30}$/, ''))).toEqual([expected]);
  });

  test('a decimal that SQLite would round stops the change there', async () => {
    const { db, stored } = await holding('text', "'1234567890123456.78'");
    const change = db.alterTable('x', (a) => a.setType('v', t.decimal({ precision: 20, scale: 2 })));
    await (db.dialect === 'sqlite' ? expect(change).rejects.toThrow('do not fit') : change);
    expect(await stored()).toEqual(['1234567890123456.78']);
  });
});
