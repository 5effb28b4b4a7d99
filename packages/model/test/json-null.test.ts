import { Rollback } from '@relset/dataset';
import { model, optimisticLocking } from '@relset/model';
import { schema } from '@relset/schema';
import { jsonNull, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const forms = table('forms', {
  id: t.id(),
  name: t.text().default(''),
  doc: t.json<any>().nullable(),
  lockVersion: t.integer().default(0),
});

eachDatabase("a column that holds JSON's null", (target) => {
  async function stored(doc: unknown) {
    const db = target.connect().use(schema());
    await db.createTable(forms);
    await db.from(forms).insert({ doc });
    const form = (await model(db, forms).use(optimisticLocking()).find(1))!;
    const holdsSqlNull = async () => (await db.from(forms).where({ doc: null }).count()) === 1;
    return { db, form, holdsSqlNull };
  }

  test.each([[{}], [{ name: 'new' }]])('becomes SQL NULL when it is given null beside %j', async (others) => {
    const { form, holdsSqlNull } = await stored(jsonNull);
    await form.update({ ...others, doc: null });
    expect([await holdsSqlNull(), form.doc, form.lockVersion]).toEqual([true, null, 1]);
    target.log.length = 0;
    await form.save();
    expect(target.log).toEqual([]);
  });

  test('stays when another column is saved, or a reload drops the null', async () => {
    const { form, holdsSqlNull } = await stored(jsonNull);
    await form.update({ name: 'new' });
    await form.assign({ doc: null }).reload();
    await form.update({ name: 'newer' });
    expect(await holdsSqlNull()).toBe(false);
  });

  test('can be written again after SQL NULL', async () => {
    const { form, holdsSqlNull } = await stored(jsonNull);
    await form.assign({ doc: null }).update({ doc: jsonNull });
    await form.update({ name: 'new' });
    expect(await holdsSqlNull()).toBe(false);
  });

  test('is still to be replaced after a rollback', async () => {
    const { db, form, holdsSqlNull } = await stored(jsonNull);
    await db.transaction(async () => {
      await form.update({ doc: null });
      throw new Rollback();
    });
    expect(await holdsSqlNull()).toBe(false);
    await form.save();
    expect(await holdsSqlNull()).toBe(true);
  });

  test('null over SQL NULL is no change', async () => {
    const { db, form } = await stored(null);
    await form.update({ doc: null });
    expect(await db.from(forms).get('lockVersion')).toBe(0);
  });
});
