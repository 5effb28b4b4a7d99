import { alias, col, count, escapeLike, sql, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const PIECES = [
  ...`"'\`\\?;.,%_*[]() \n`,
  '--',
  '/*',
  '$1',
  '$$',
  ':a',
  '${x}',
  'é',
  '名',
  '😀',
  '\u2028',
  'a',
  '7',
];
const WORDS = [
  '__proto__',
  'constructor',
  'then',
  'toString',
  'length',
  'kind',
  'select',
  'null',
  'value',
  'rows',
  '_0',
  '0',
  '12',
  'column1',
];
const text = fc.oneof(
  fc.constantFrom(...WORDS),
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join('')),
);
/** MySQL has no name that ends in a blank, or has a character beyond U+FFFF. */
const namesOn = ({ kind }) =>
  fc.uniqueArray(kind === 'mysql' ? text.filter((name) => !/^\s|\s$|😀/u.test(name)) : text, {
    minLength: 5,
    maxLength: 5,
  });
const examples = WORDS.map((_, start) => [[...WORDS, ...WORDS].slice(start, start + 5), 'x', 'y']);

eachDatabase('hostile text', (target) => {
  test.each(['with', 'without'])('any name and any value stays data, %s a definition', async (mode) => {
    const db = target.connect();
    const property = async ([name, key, body, label, other], first, suffix) => {
      const second = first + suffix;
      const source =
        mode === 'with' ? table(name, { [key]: t.integer().primaryKey(), [body]: t.text() }) : name;
      const rows = db.from(source);
      const entry = (id, value) => ({ [key]: id, [body]: value });
      const same = (actual, expected) => expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
      await db.run(
        sql`create table ${sql.id(name)} (${sql.id(key)} integer primary key, ${sql.id(body)} ${sql.raw(target.kind === 'mysql' ? 'varchar(99) collate utf8mb4_0900_bin' : 'text')} default ${first})`,
      );

      same(await rows.insert({ [key]: 1 }), entry(1, first));
      await rows.insertMany(Array.from({ length: 20 }, (_, i) => entry(i + 2, second)));
      same(await rows.where({ [body]: first }).all(), [entry(1, first)]);
      same(await rows.where({ [body]: Array(20).fill(second) }).count(), 20);
      same(await rows.where(col(body).like(escapeLike(first))).pluck(key), [1]);
      same(await rows.where(col(key).is(null).isNot(true)).where(true).count(), 21);
      same(
        await rows
          .select({ [label]: body })
          .order(key)
          .limit(1)
          .fromSelf(other)
          .where({ [label]: first })
          .all(),
        [{ [label]: first }],
      );
      same(
        await db
          .with(other, rows.select(body, { [label]: count() }).group(body))
          .order(label)
          .pluck(label),
        [1, 20],
      );
      same(
        await rows
          .join(alias(source, other), { using: [key] })
          .where({ [key]: 1 })
          .get(col(other, body)),
        first,
      );
      same([...(await rows.where({ [key]: 1 }).toMap(col(body)))], [[first, entry(1, first)]]);
      same(
        await db
          .values([{ [label]: first }])
          .union(db.values([{ [label]: first }]))
          .all(),
        [{ [label]: first }],
      );
      const { next } = await rows.order(body).orderAppend(key).page({ size: 1 });
      same((await rows.order(body, key).page({ size: 1, after: next })).rows, [entry(2, second)]);
      same(
        await rows.onConflict({ target: [key], update: [body] }).insert(entry(1, second)),
        entry(1, second),
      );
      same(
        await rows
          .order(key)
          .limit(1)
          .returning()
          .update({ [body]: first }),
        [entry(1, first)],
      );
      same(await rows.exclude({ [body]: first }).delete(), 20);
      await db.run(sql`drop table ${sql.id(name)}`);
    };
    await fc.assert(fc.asyncProperty(namesOn(target), text, text, property), {
      seed: 9,
      numRuns: 50,
      examples,
      endOnFailure: true,
    });
  });
});
