import { deserialize, serialize } from 'node:v8';
import { memoryStore, type Serializer } from '@relset/plugin-query-cache';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql, takesName } from '@relset/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fingerprintOf } from '../src/entries/keys.js';
import { SERIALIZERS } from '../src/entries/serializers.js';
import { cachedDb, items, sent, shop } from './setup.js';

const own: Serializer = { name: 'v8', serialize, deserialize };

eachDatabase('hits and misses', (target) => {
  const things = table('things', {
    at: t.timestamp(),
    day: t.date(),
    data: t.bytes(),
    big: t.bigint(),
    cost: t.decimal({ scale: 2 }),
    doc: t.json<{ list: number[] }>(),
    code: t.text(),
    ok: t.boolean(),
    ratio: t.real(),
    tags: t.array(t.text()),
    link: t.custom<URL>('text', { encode: (url) => url.href, decode: (text) => new URL(text as string) }),
    none: t.text().nullable(),
  });
  const thing = () => ({
    at: new Date('2031-03-09T01:02:03.004Z'),
    day: '2031-03-09',
    data: Buffer.from([0, 255]),
    big: 2n ** 53n + 1n,
    cost: '7.50',
    doc: { list: [1] },
    code: '007',
    ok: true,
    ratio: target.kind === 'mysql' ? Number.MAX_VALUE : Infinity,
    tags: ['a,b', 'NULL'],
    link: new URL('https://example.com/'),
    none: null,
  });

  it.each(['msgpack', 'json', own] as const)(
    'are strictly equal and share nothing, with %o',
    async (serializer) => {
      const db = cachedDb(target, { serializer });
      const [bytes, json, array] =
        target.kind === 'postgres' ? ['bytea', 'jsonb', 'text[]'] : ['blob', 'text', 'text'];
      await db.run(
        portableSql(
          target,
          `create table things (at timestamptz, day date, data ${bytes}, big bigint, cost decimal(9, 2),
      doc ${json}, code text, ok boolean, ratio double precision, tags ${array}, link text, "none" text)`,
        ),
      );
      await db.from(things).insert(thing());
      for (let i = 0; i < 3; i++) {
        const row = await db
          .from(things)
          .where({ big: 2n ** 53n + 1n })
          .cached()
          .firstOrThrow();
        expect(row).toStrictEqual(thing());
        row.at.setTime(0);
        row.data.fill(1);
        row.doc.list.push(2);
        row.tags.pop();
        row.link.hash = 'x';
        expect(await db.from('things').cached().all()).toStrictEqual(await db.from('things').all());
      }
      expect(db.cacheStats()).toMatchObject({ misses: 2, hits: 4 });
    },
  );

  it("tell the parameters 1, '1' and 1n apart, and keep values out of keys", () => {
    const db = cachedDb(target);
    const keys = [1, '1', 1n, 'secret'].map((value) => db.query(sql`select ${value}`).cacheKey());
    expect(new Set(keys).size).toBe(4);
    expect(keys.join()).not.toContain('secret');
  });

  it.each(['msgpack', 'json'] as const)('take an unreadable %s entry for a miss', async (serializer) => {
    const store = memoryStore();
    const ds = (await shop(target, { store, serializer })).from(items).cached();
    const rows = await ds.all();
    const entry = Buffer.from((await store.get([ds.cacheKey()]))[0]!);
    const stamp = entry.subarray(0, entry.indexOf('\n') + 1);
    const otherFormat = Buffer.concat([Buffer.from('2'), entry.subarray(1)]);
    for (const broken of [
      Buffer.from('junk'),
      entry.subarray(0, -2),
      stamp,
      Buffer.concat([stamp, Buffer.from('7')]),
      otherFormat,
    ]) {
      await store.set(ds.cacheKey(), broken, 60);
      expect(await sent(target, async () => expect(await ds.all()).toEqual(rows))).toBe(1);
      expect(await sent(target, () => ds.all())).toBe(0);
    }
  });

  it('keep any name and any text as data, through views and cascades', async () => {
    const db = cachedDb(target);
    const piece = fc.constantFrom(
      '"',
      "'",
      '.',
      '?',
      '$1',
      '$$',
      ';',
      '--',
      '/*',
      '[',
      '`',
      '\\',
      ' ',
      '\n',
      '#',
      '{',
      'É',
      '表',
      'delete',
    );
    const name = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
    await fc.assert(
      fc.asyncProperty(
        name,
        fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('\0')),
        async (name, text) => {
          fc.pre(takesName(target, name));
          const [parent, child, view, column] = [`p${name}`, `c${name}`, `v${name}`, name].map((each) =>
            sql.id(each),
          );
          await db.run(sql`create table ${parent} (id integer primary key); insert into ${parent} values (1);
          create table ${child} (id integer, ${column} text, foreign key (id) references ${parent} (id) on delete cascade);
          create view ${view} as select ${column} from ${child}`);
          await db.from(`c${name}`).insert({ id: 1, [name]: text });
          const read = () => db.from(`v${name}`).cached().all();
          await read();
          expect(
            await sent(target, async () =>
              expect((await read()).map(Object.entries)).toEqual([[[name, text]]]),
            ),
          ).toBe(0);
          await db.from(`p${name}`).everyRow().delete();
          expect(await read()).toEqual([]);
          await db.run(sql`drop view ${view}; drop table ${child}; drop table ${parent}`);
        },
      ),
      { seed: 6, numRuns: 20, examples: [['__proto__', '\uFEFF'.repeat(100)]] },
    );
  });
});

describe('stored values', () => {
  const value = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.double(),
    fc.maxSafeInteger(),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.constantFrom(null, true, false, -0, NaN, 1, '1', 1n, 'null', `\uFEFF${'x'.repeat(300)}`),
  );

  it.each(['msgpack', 'json'] as const)('come back exactly from %s', (name) => {
    const serializer = SERIALIZERS[name]();
    fc.assert(
      fc.property(fc.array(value), (row) => {
        const stored = {
          fields: row.map((_, i) => ({ name: `c${i}`, type: [25, 'text', null][i % 3] })),
          rows: [row],
        };
        expect(serializer.deserialize(Buffer.from(serializer.serialize(stored)))).toStrictEqual(stored);
      }),
      { seed: 6, numRuns: 300 },
    );
  });

  it('give different keys wherever they differ', () => {
    const lists = [
      [1],
      ['1'],
      [1n],
      [0],
      [-0],
      [null],
      ['null'],
      [true],
      ['a', 'b'],
      ['a s1:b'],
      [Buffer.from('1')],
      [''],
      [],
    ];
    expect(new Set(lists.map((values) => fingerprintOf('q', values))).size).toBe(lists.length);
  });
});
