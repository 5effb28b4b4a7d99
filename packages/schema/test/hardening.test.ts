import { UsageError, ValueError } from '@relset/dataset';
import { schema } from '@relset/schema';
import { check, col, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const pieces = [
  '"',
  "'",
  '`',
  '\\',
  '.',
  '?',
  '$1',
  '$$',
  ';',
  '--',
  '/*',
  '(',
  ')',
  '[',
  ']',
  ',',
  ' ',
  '\n',
  '%',
  '$&',
  'null',
  'é',
  '名',
  '😀',
  'a',
];
const text = fc
  .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
  .map((parts) => parts.join(''));
const name = fc.oneof(
  { weight: 4, arbitrary: text },
  fc.constantFrom('__proto__', 'constructor', 'check', 'primary', 'rowid', 'as'),
);

eachDatabase('DDL', (target) => {
  it('keeps any name and any value as data', async () => {
    const db = target.connect().use(schema());
    const mysql = target.kind === 'mysql';
    // MySQL allows no name with an emoji, or with a blank at an end, and no index called primary.
    const names = fc.uniqueArray(
      name.filter((each) => !mysql || !/😀|^\s|\s$|^primary$/u.test(each)),
      { minLength: 8, maxLength: 8 },
    );
    const property = fc.asyncProperty(
      names,
      text,
      async ([tableName, viewName, indexName, checkName, a, b, c, renamed], value) => {
        const defined = table(
          tableName,
          { [a]: t.text().default(value).primaryKey(), [b]: t.enum([value, 'other']).default(value) },
          { constraints: () => [check(col(a).ne(`${value}!`), { name: checkName })] },
        );
        await db.createTable(defined);
        await db.from(defined).insertMany([{}]);
        await db.alterTable(tableName, (alter) =>
          alter
            .addColumn(
              c,
              t
                .text()
                .default(value)
                .references(() => defined[a]),
            )
            .addIndex([c], { name: indexName, where: mysql ? undefined : { [c]: value } })
            .setNullable(c)
            .setDefault(c, `${value}${value}`)
            .renameColumn(c, renamed)
            .setType(b, t.enum(['other', value, 'more'])),
        );
        await db.createView(viewName, db.from(defined).where({ [a]: value }));
        expect(Object.entries(await db.from(viewName).first()).sort()).toEqual(
          [
            [a, value],
            [b, value],
          ].sort(),
        );
        const info = await db.describeTable(tableName);
        expect(info).toMatchObject({
          columns: [
            { name: a },
            { name: b, enumValues: ['other', value, 'more'] },
            { name: renamed, nullable: true },
          ],
          indexes: [{ name: indexName, columns: [renamed] }],
          foreignKeys: [{ columns: [renamed], target: { name: tableName }, targetColumns: [a] }],
        });
        expect(info.checkConstraints.find((found) => found.name === checkName).columns).toEqual([a]);
        await db.dropView(viewName);
        await db.alterTable(tableName, (alter) =>
          alter.dropConstraint(checkName).dropIndex(indexName).dropColumn(renamed),
        );
        await db.dropTable(tableName);
        expect(await db.tables()).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 20, endOnFailure: true });
  });

  it('refuses what the database cannot hold', async () => {
    const db = target.connect().use(schema());
    const create = (columns) => db.createTable(table('x', columns));
    await expect(create({ 'a\0': t.text() })).rejects.toThrow(UsageError);
    await expect(create({ a: t.timestamp().default(new Date(NaN)) })).rejects.toThrow(ValueError);
    await expect(create({ a: t.integer().default('1); drop table y') })).rejects.toThrow(ValueError);
    expect(await db.tables()).toEqual([]);
  });
});
