import { DatabaseError } from '@relset/dataset';
import {
  arrayAgg,
  col,
  count,
  sql,
  stringAgg,
  t,
  table,
  UnsupportedError,
  value,
  ValueError,
} from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf, numbers, plainRows, withGlobals } from './support.js';

const target = mysqlTarget();
const run = (text: string) => plainMysql(target.url, text);

describe('sessions', () => {
  test('refuse a read whose warnings the server does not list', async () => {
    await withGlobals({ max_error_count: 0 });
    const read = target
      .connect()
      .query(sql`select 1 / 0 as n`)
      .all();
    await expect(read).rejects.toThrow(/max_error_count/);
  });

  test('are strict, in UTC and utf8mb4, whatever the server says', async () => {
    await run(
      'create table notes (id int primary key auto_increment, word varchar(3), at timestamp(6) null)',
    );
    await withGlobals({
      sql_mode: 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES',
      time_zone: '+09:00',
      autocommit: 0,
      sql_select_limit: 1,
      lc_messages: 'de_DE',
    });
    const notes = target.connect().from('notes');
    await notes.insertMany([
      { id: 0, word: '😀\\', at: new Date('2031-03-09T12:00:00Z') },
      { id: 1, word: "'" },
    ]);
    await expect(notes.insert({ word: 'long' })).rejects.toThrow(/Data too long for column 'word'/);
    expect(await notes.pluck('id')).toEqual([0, 1]);
    expect(await plainRows(target, 'select hex(word), at from notes where id = 0')).toEqual([
      ['F09F98805C', '2031-03-09 21:00:00.000000'],
    ]);
  });

  test('do not pass a changed setting on to the next caller', async () => {
    const db = target.connect({}, { max: 1 });
    await db.run("set time_zone = '+05:00', sql_mode = ''");
    expect(await db.query(sql`select @@time_zone`).get()).toBe('+00:00');
  });

  test('keep any text data, also where backslashes are turned off', async () => {
    const db = target.connect();
    const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'\\\'"?`\0\x1a\n%-#é😀') }), {
      seed: 1,
      numRuns: 100,
    });
    for (const mode of ['', 'NO_BACKSLASH_ESCAPES']) {
      await db.withConnection(async () => {
        await db.run(sql`set sql_mode = ${mode}`);
        for (const text of texts)
          expect(await db.query(sql`select ${text} /* ? */ as \`?\`, '?' as b`).all()).toEqual([
            { '?': text, b: '?' },
          ]);
      });
    }
    await expect(db.run(sql`select '${' or 1 or '}'`)).rejects.toThrow(/cannot stand inside quotes/);
  });
});

describe('values', () => {
  test('are exact', async () => {
    await run(
      'create table exact (id bigint unsigned primary key, low bigint, price decimal(65,30), at datetime(6), doc json)',
    );
    const exact = table('exact', {
      id: t.bigint().primaryKey(),
      low: t.bigint(),
      price: t.decimal(),
      at: t.timestamp({ as: 'string' }),
      doc: t.json(),
    });
    const row = {
      id: 2n ** 64n - 1n,
      low: -(2n ** 63n),
      price: `${'9'.repeat(35)}.${'0'.repeat(29)}1`,
      at: '2031-03-09T12:00:00.000001Z',
      doc: { n: 2n ** 63n + 1n },
    };
    const rows = target.connect().from(exact);
    expect(await rows.insert(row)).toEqual(row);
    expect(await plainRows(target, 'select id, low, price, at, cast(doc as char) from exact')).toEqual([
      [
        '18446744073709551615',
        '-9223372036854775808',
        row.price,
        '2031-03-09 12:00:00.000001',
        '{"n": 9223372036854775809}',
      ],
    ]);
    expect(await rows.where(row).count()).toBe(1);
    for (const near of [
      { id: row.id - 1n },
      { low: [row.low + 1n, 0n] },
      { price: row.price.replace(/1$/, '2') },
    ])
      expect(await rows.where(near).count()).toBe(0);
    await expect(rows.everyRow().update({ doc: { n: 10n ** 30n + 1n } })).rejects.toThrow(/would round/);
  });

  test('doubles come back as they were, also inside JSON', async () => {
    await run('create table reals (id int primary key, v double, doc json)');
    const reals = target.connect().from(table('reals', { id: t.integer(), v: t.real(), doc: t.json() }));
    const any = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((n) => n / 7919),
    );
    const rows = fc.sample(any, { seed: 2, numRuns: 2000 }).map((v, id) => ({ id, v: v + 0, doc: [v + 0] }));
    await reals.insertMany(rows);
    const read = await reals.order('id').all();
    expect(read.filter((row, id) => row.v !== rows[id].v || row.doc[0] !== row.v)).toEqual([]);
    expect(await reals.get(arrayAgg('v').order('id'))).toEqual(rows.map(({ v }) => v));
  });

  test('an array of decimals is exact without a definition', async () => {
    await run(`create table prices (id int primary key, price decimal(30, 2));
      insert into prices values (1, 12345678901234567890.10), (2, null)`);
    const prices = target.connect().from('prices');
    expect(await prices.get(arrayAgg('price').order('id'))).toEqual(['12345678901234567890.10', null]);
    expect(await prices.get(arrayAgg(sql`id + ${1}`).order('id'))).toEqual([2, 3]);
  });

  test('a zero date is an error when it is read', async () => {
    await run(`set sql_mode = 'ALLOW_INVALID_DATES'; create table old (id int, day date, at datetime);
      insert into old values (1, '0000-00-00', '0000-00-00'), (2, '2031-00-09', '2031-02-30')`);
    const db = target.connect();
    const old = table('old', { id: t.integer(), day: t.date(), at: t.timestamp() });
    for (const source of [old, 'old'])
      for (const id of [1, 2])
        for (const name of ['day', 'at']) {
          const error = await failureOf(db.from(source).where({ id }).get(name));
          expect(error).toBeInstanceOf(ValueError);
          expect(error.message).toContain(`"${name}": it is a zero date`);
        }
  });

  test("other programs' types are read, find their rows, and go back unchanged", async () => {
    await run(`create table odd (id int primary key, flag bit(1), bits bit(12), y year, s set('a', 'b'), e enum('2', '1'),
        l varchar(9) character set latin1, b binary(2), span time, p point srid 4326, key (flag), key (bits));
      insert into odd values (1, 1, 258, 2031, 'a,b', '1', 'é', 'ab', '-100:00:00', st_srid(point(1, 2), 4326))`);
    const odd = target.connect().from('odd');
    const { p, span, ...row } = await odd.firstOrThrow();
    expect([row, span]).toEqual([
      {
        id: 1,
        flag: true,
        bits: Buffer.from([1, 2]),
        y: 2031,
        s: 'a,b',
        e: '1',
        l: 'é',
        b: Buffer.from('ab'),
      },
      '-100:00:00',
    ]);
    for (const [name, each] of Object.entries(row))
      expect(await odd.where({ [name]: each }).count(), name).toBe(1);
    expect(await odd.insert({ ...row, p, id: 2 })).toEqual({ ...row, p, span: null, id: 2 });
  });
});

describe('comparisons', () => {
  const words = table('words', { id: t.integer().primaryKey(), word: t.text() });
  const fill = (type: string) =>
    run(
      `create table words (id int primary key, word ${type}); insert into words values (1, 'abc'), (2, '0'), (3, '7 up'), (4, 'Ábc'), (5, 'ABC')`,
    );

  test.each(['varchar(9)', 'text'])('a number never matches %s by coercion', async (type) => {
    await fill(type);
    const db = target.connect();
    for (const source of [words, 'words']) {
      const ids = (filter) => db.from(source).where(filter).pluck('id');
      for (const filter of [
        { word: 0 },
        { word: [0, 7] },
        { word: 0n },
        sql`word = ${0}`,
        sql`word in (${sql.join([7, 0])})`,
      ])
        expect(await ids(filter)).toEqual([2]);
      for (const id of ['1 or so', ['1x', '2']]) await expect(ids({ id })).rejects.toThrow();
      expect(await db.from(source).where({ word: 7 }).delete()).toBe(0);
    }
    await expect(db.from('words').where({ id: '1x' }).delete()).rejects.toThrow(DatabaseError);
    for (const to of [t.integer(), t.real()])
      await expect(db.from(words).pluck(words.word.cast(to))).rejects.toThrow(DatabaseError);
    expect(await plainRows(target, 'select count(*) from words')).toEqual([[5]]);
  });

  test.each(['utf8mb4_0900_ai_ci', 'latin1_swedish_ci', 'utf8mb3_general_ci', 'utf8mb4_0900_bin'])(
    'like is case-sensitive and ilike is not, under %s',
    async (collation) => {
      await fill(`varchar(9) collate ${collation}`);
      const ids = (filter) => target.connect().from(words).where(filter).order('id').pluck('id');
      expect(await ids(words.word.like('ab%'))).toEqual([1]);
      expect(await ids(words.word.ilike('aB%'))).toEqual([1, 5]);
      expect(await ids(words.word.ilike('á%'))).toEqual([4]);
      expect(await ids(words.word.matches(/^A/))).toEqual([5]);
      expect(await ids({ word: 'abc' })).toEqual(
        (await plainRows(target, "select id from words where word = 'abc'")).flat(),
      );
    },
  );

  test('an index serves a prefix, a list and a boolean', async () => {
    await run(`create table words (id int primary key, word varchar(9) collate utf8mb4_0900_bin, done bool, rest int, key (word), key (done));
      insert into words values ${numbers(500).map((n) => `(${n}, 'w${n}', ${n === 1}, 0)`)}; analyze table words`);
    const rows = target
      .connect()
      .from(table('words', { word: t.text(), done: t.boolean(), rest: t.integer() }));
    for (const filter of [col('word').like('w12%'), { word: ['w1', 'w2'] }, { done: true }])
      expect(await rows.where(filter).explain()).toMatch(/Index (range scan|lookup)/);
  });

  test('given text compares exactly, also with the text of JSON operators', async () => {
    await run(
      `create table docs (doc json); insert into docs values ('{"city": "Oslo"}'), ('{"city": "oslo"}')`,
    );
    const db = target.connect({}, { max: 1 });
    const oslo = db.from('docs').where(sql`doc->>'$.city' = ${'Oslo'}`);
    for (let round = 0; round < 2; round++) {
      expect(await oslo.count()).toBe(1);
      for await (const { doc } of oslo.stream()) expect(doc).toEqual({ city: 'Oslo' });
      expect(
        await db
          .values([{ a: 'a' }, { a: 'A' }, { a: 'a ' }])
          .distinct()
          .count(),
      ).toBe(3);
      expect(await db.from('docs').get(value('a').eq('a '))).toBe(false);
    }
  });

  test('an aggregate sorts JSON numbers by their value', async () => {
    await run(
      `create table docs (id int, doc json); insert into docs values (1, '10'), (2, '-2.5'), (3, '9'), (4, '"a"')`,
    );
    const docs = target.connect().from(table('docs', { id: t.integer(), doc: t.json() }));
    expect(await docs.get(arrayAgg('id').order('doc'))).toEqual([4, 2, 3, 1]);
  });

  test('long texts that begin alike are told apart', async () => {
    await run(`create table words (id int primary key, word longtext collate utf8mb4_0900_bin);
      insert into words values ${[...'cab'].map((end, id) => `(${id}, concat(repeat('x', 20000), '${end}'))`)}`);
    const rows = target.connect().from(words);
    expect(await rows.order('word').pluck('id')).toEqual([1, 2, 0]);
    expect(await rows.order('word').limit(1).pluck('id')).toEqual([1]);
    expect(await rows.get(count('word').distinct())).toBe(3);
    expect(await rows.get(arrayAgg('id').order('word'))).toEqual([1, 2, 0]);
  });

  test('pages by a FLOAT end, and have each row once', async () => {
    await run(
      'create table f (id int primary key, v float); insert into f values (1, 1.1), (2, 1.1), (3, 1.2345678), (4, 1.2345678)',
    );
    const rows = target
      .connect()
      .from(table('f', { id: t.integer().primaryKey(), v: t.real() }))
      .order('v');
    const seen = [];
    for (let page = { next: undefined }; page.next !== null && seen.length < 9; seen.push(...page.rows))
      page = await rows.page({ size: 1, after: page.next });
    expect(seen.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
  });
});

describe('a result is never cut', () => {
  test('by group_concat_max_len, and past max_allowed_packet it is whole or an error', async () => {
    await run(
      `create table lines_ (n int, line text); insert into lines_ values ${numbers(300).map((n) => `(${n}, repeat('x', 999))`)}`,
    );
    await withGlobals({ group_concat_max_len: 4 });
    const rows = target.connect().from('lines_');
    expect(await rows.get(stringAgg('line'))).toHaveLength(299_999);
    expect(await rows.get(arrayAgg('n').order('n'))).toEqual(numbers(300));
    await withGlobals({ max_allowed_packet: 65_536 });
    await expect(target.connect().from('lines_').get(arrayAgg('line'))).rejects.toThrow(/max_allowed_packet/);
  });

  test('by the width of the first row of a recursion, or by its depth', async () => {
    const db = target.connect();
    const step = db
      .from('walk')
      .where(col('n').lt(2000))
      .select({ n: col('n').plus(1), path: col('path').concat('x') });
    const walk = db.withRecursive('walk', db.values([{ n: 1, path: 'x' }]), () => step);
    expect(await walk.where({ n: 2000 }).get('path')).toBe('x'.repeat(2000));
  });
});

test('what MySQL lacks is refused by name', async () => {
  await run("create table docs (id int, doc json); insert into docs values (1, '[1]'), (2, '[2]')");
  const docs = target.connect().from(table('docs', { id: t.integer(), doc: t.json() }));
  for (const [work, name] of [
    [() => docs.max('doc'), 'max() on JSON'],
    [() => docs.order('doc').all(), 'sorting of non-scalar JSON'],
    [() => docs.pluck(stringAgg('id').over({})), 'stringAgg() in a window'],
    [() => docs.pluck(count().over({ order: ['id'], groups: [-1, 0] })), 'GROUPS'],
  ]) {
    const error = await failureOf((async () => work())());
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error.message).toContain(name);
  }
});
