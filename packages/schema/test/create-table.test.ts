import { index, now, t, table } from '@relset/sql-ast';
import { schema } from '@relset/schema';
import { eachDatabase } from '@relset/testing';
import { expect, it } from 'vitest';
eachDatabase('createTable', (target) => {
  it('creates', async () => {
    const a = table(
      'a',
      {
        id: t.id(),
        kindOf: t.enum(['x', 'y']).default('x'),
        at: t.timestamp().default(now()),
        j: t.json().default({ a: 1 }),
        n: t.text().unique({ comment: 'x' }),
      },
      { naming: 'snake_case', constraints: (c) => [index([c.kindOf], { where: { n: 'a' } })] },
    );
    const b = table('b', {
      id: t.id(),
      a: t
        .integer()
        .references(() => a.id)
        .index(),
    });
    const db = target.connect().use(schema());
    await db.createTable(a);
    await db.createTable(b, { ifNotExists: true });
    await db.createTable(b, { ifNotExists: true });
    expect(await db.from(a).insert({ n: 'q' })).toMatchObject({ id: 1, kindOf: 'x', j: { a: 1 } });
    await db.dropTable([b, a]);
  });
});
