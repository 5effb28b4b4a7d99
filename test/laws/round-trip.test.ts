import { associations, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { gt, gte, lt, lte, ne, now, sql, t, table } from '@relset/sql-ast';
import { KINDS, mysqlTarget, postgresTarget, sqliteTarget } from '@relset/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

/** RELSET_CASES=50 runs fifty times as many. */
const SCALE = Number(process.env.RELSET_CASES ?? 1);

// Each value is made as its meaning, a bigint that sorts as the value does, and a spelling for plain SQL.

const DAY = 86_400_000_000n;
const pad = (number, length) => String(number).padStart(length, '0');
const dayOf = (micros) => new Date(Number(micros / DAY) * 86_400_000).toISOString().slice(0, 10);
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

/** Few enough that values often are equal, or a microsecond apart. */
const clock = fc
  .tuple(
    fc.constantFrom(0n, 37_800n, 37_810n, 86_399n),
    fc.constantFrom(0n, 0n, 1n, 2n, 120_000n, 120_001n, 999_999n),
  )
  .map(([seconds, micros]) => seconds * 1_000_000n + micros);
const day = fc.constantFrom(0n, 22_347n, 22_348n, 22_349n).map((days) => days * DAY);
const instant = fc.tuple(day, clock).map(([start, time]) => start + time);

/** Every way to write a time of day: without seconds, and with any number of decimals that keeps its digits. */
function clockSpellings(micros) {
  const [seconds, fraction] = [(micros % DAY) / 1_000_000n, pad(micros % 1_000_000n, 6).replace(/0+$/, '')];
  const whole = `${pad(seconds / 3600n, 2)}:${pad((seconds / 60n) % 60n, 2)}:${pad(seconds % 60n, 2)}`;
  const lengths = [1, 2, 3, 6, 7, 9].filter((length) => length >= fraction.length);
  const short = fraction ? [] : whole.endsWith(':00') ? [whole, whole.slice(0, 5)] : [whole];
  return [...short, ...lengths.map((length) => `${whole}.${fraction.padEnd(length, '0')}`)];
}

function usualSpellings(micros) {
  const spellings = clockSpellings(micros).map((time) => `${dayOf(micros)} ${time}`);
  return micros % DAY === 0n ? [...spellings, dayOf(micros), dayOf(micros)] : spellings;
}

const isoSpellings = (micros) =>
  clockSpellings(micros).flatMap((time) =>
    ['Z', '+00:00', ''].map((zone) => `${dayOf(micros)}T${time}${zone}`),
  );

const offsetSpellings = (micros) =>
  [
    ['+05:30', 330n],
    ['+14:00', 840n],
    ['-08:00', -480n],
  ].flatMap(([zone, minutes]) => {
    const local = micros + minutes * 60_000_000n;
    return local < 0n
      ? []
      : clockSpellings(local).flatMap((time) =>
          ['T', ' '].map((sign) => `${dayOf(local)}${sign}${time}${zone}`),
        );
  });

const decimalOf = (units, scale) =>
  `${units / 10n ** BigInt(scale)}.${pad(units % 10n ** BigInt(scale), scale)}`;
const uuid = fc.constantFrom(0n, 0xabcn, 0x1e5n, 2n ** 127n + 0xfn);
const hexOf = (number) => pad(number.toString(16), 32);
const dashed = (number) => hexOf(number).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
const texts = (spell) => (meaning) => spell(meaning).map(quoted);
const bigNumber = fc.constantFrom(
  1n,
  2n ** 53n,
  2n ** 53n + 1n,
  2n ** 63n - 1n,
  2n ** 63n - 2n,
  10n ** 30n + 1n,
);
const documents = texts((n) => [
  `{"ref": ${n}, "seen": 0.10000000000000000001}`,
  `{"seen":0.10000000000000000001,"ref":${n}}`,
]);

/** The declared type, the definition, the meanings and their spellings. A `respelled` value keeps its meaning, and not its spelling. */
const SQLITE = {
  'timestamps with any decimals': ['datetime', t.timestamp(), instant, texts(usualSpellings)],
  'timestamps as text': [
    'datetime',
    t.timestamp({ as: 'string' }),
    instant,
    texts(usualSpellings),
    'respelled',
  ],
  'ISO text': [
    'datetime',
    t.timestamp().storedAs('iso'),
    instant,
    texts((m) => [...isoSpellings(m), ...usualSpellings(m)]),
  ],
  'ISO text with offsets': [
    'text',
    t.timestamp().storedAs('iso-offset'),
    instant,
    texts((m) => [...offsetSpellings(m), ...isoSpellings(m)]),
  ],
  'epoch milliseconds': [
    'datetime',
    t.timestamp().storedAs('epoch-milliseconds'),
    instant,
    (m) => [decimalOf(m, 3)],
  ],
  'epoch seconds': ['integer', t.timestamp().storedAs('epoch-seconds'), instant, (m) => [decimalOf(m, 6)]],
  dates: [
    'date',
    t.date(),
    day,
    texts((m) => [...usualSpellings(m), `${dayOf(m)}T00:00:00.000Z`]),
    'respelled',
  ],
  'dates as epochs': ['date', t.date().storedAs('epoch-milliseconds'), day, (m) => [String(m / 1000n)]],
  times: ['time', t.time(), clock, texts(clockSpellings), 'respelled'],
  'times with a dummy date': [
    'time',
    t.time().storedAs('dummy-date'),
    clock,
    texts((m) => clockSpellings(m).map((time) => `2000-01-01 ${time}`)),
    'respelled',
  ],
  "booleans as 't' and 'f'": [
    'boolean',
    t.boolean().storedAs('t/f'),
    fc.constantFrom(0n, 1n),
    texts((m) => [m ? 't' : 'f']),
  ],
  'uuids in upper case': [
    'uuid',
    t.uuid().storedAs('uppercase'),
    uuid,
    texts((m) => [dashed(m).toUpperCase()]),
  ],
  'uuids without dashes': ['char(32)', t.uuid().storedAs('hex'), uuid, texts((m) => [hexOf(m)])],
  'JSON with long numbers': ['json', t.json(), bigNumber, documents, 'respelled', 'unindexed'],
};

const POSTGRES = {
  'timestamps with microseconds': [
    'timestamptz',
    t.timestamp(),
    instant,
    texts((m) => usualSpellings(m).filter((text) => text.length < 27)),
  ],
  'timestamps without a zone': [
    'timestamp',
    t.timestamp({ zone: false }),
    instant,
    texts((m) => [usualSpellings(m)[0]]),
  ],
  'JSON with long numbers': ['jsonb', t.json(), bigNumber, documents],
  'plain JSON with long numbers': [
    'json',
    t.json().sqlType('json'),
    bigNumber,
    documents,
    'respelled',
    'unindexed',
  ],
};

const inMysql = texts((m) => usualSpellings(m).filter((text) => text.length < 27));
const digits = (number) => [String(number)];

const MYSQL = {
  'datetimes with microseconds': ['datetime(6)', t.timestamp(), instant, inMysql],
  // TIMESTAMP begins a second after the epoch.
  'timestamps with microseconds': ['timestamp(6)', t.timestamp(), instant.filter((m) => m > DAY), inMysql],
  'timestamps as text': ['datetime(6)', t.timestamp({ as: 'string' }), instant, inMysql],
  dates: ['date', t.date(), day, texts((m) => [dayOf(m)])],
  times: ['time(6)', t.time(), clock, texts((m) => clockSpellings(m).filter((text) => text.length < 16))],
  'unsigned bigints': [
    'bigint unsigned',
    t.bigint(),
    fc.constantFrom(0n, 2n ** 63n, 2n ** 64n - 2n, 2n ** 64n - 1n),
    digits,
  ],
  'long decimals': ['decimal(45,10)', t.decimal(), bigNumber, (m) => [decimalOf(10n ** 40n + m, 10)]],
  floats: ['float', t.real().sqlType('float'), fc.constantFrom(1n, 11n, 333n), (m) => [decimalOf(m, 1)]],
  bits: ['bit(1)', t.boolean(), fc.constantFrom(0n, 1n), digits],
  years: ['year', t.integer(), fc.constantFrom(1901n, 2031n, 2155n), digits],
  'enums out of order': [
    "enum('2', '0', '1')",
    t.enum(['2', '0', '1']),
    fc.constantFrom(0n, 1n, 2n),
    texts(digits),
  ],
};

function roundTrips(target, [declared, type, meanings, spell, ...traits]) {
  const things = table('things', { id: t.integer().primaryKey(), v: type, note: t.integer().nullable() });
  const spelled = meanings.chain((meaning) =>
    fc.record({ meaning: fc.constant(meaning), literal: fc.constantFrom(...spell(meaning)) }),
  );

  return async () => {
    const db = target.connect();
    await db.run(`create table things (id integer primary key, v ${declared} not null, note integer)`);
    if (!traits.includes('unindexed')) await db.run('create index things_v on things (v)');
    class Thing extends model(db, things).use(associations()) {
      get associations() {
        return { twins: oneToMany(Thing, { key: 'v', primaryKey: 'v' }) };
      }
    }
    const rows = db.from(things);
    const text = sql.raw(target.kind === 'mysql' ? 'char' : 'text');
    const stored = () => db.query(sql`select id, cast(v as ${text}) as v from things order by id`).all();
    const ids = (filter) => rows.where(filter).order('id').pluck('id');

    const property = fc.asyncProperty(fc.array(spelled, { minLength: 2, maxLength: 7 }), async (values) => {
      await db.run(
        `delete from things; insert into things (id, v) values ${values.map(({ literal }, id) => `(${id}, ${literal})`)}`,
      );
      const before = await stored();
      const where = (test) => values.flatMap(({ meaning }, id) => (test(meaning) ? [id] : []));
      const read = await rows.order('id').all();

      for (const { id, v } of read) {
        const own = values[id].meaning;
        expect(await ids(things.v.eq(v)), '=').toEqual(where((other) => other === own));
        expect(await ids({ v: ne(v) }), '<>').toEqual(where((other) => other !== own));
        expect(await ids(things.v.in([v, read[0].v])), 'in').toEqual(
          where((other) => other === own || other === values[0].meaning),
        );
        expect(await ids({ v: gt(v) }), '>').toEqual(where((other) => other > own));
        expect(await ids({ v: gte(v) }), '>=').toEqual(where((other) => other >= own));
        expect(await ids({ v: lt(v) }), '<').toEqual(where((other) => other < own));
        expect(await ids({ v: lte(v) }), '<=').toEqual(where((other) => other <= own));
      }

      const sorted = where(() => true).sort((a, b) => Number(values[a].meaning - values[b].meaning) || a - b);
      expect(await rows.order('v', 'id').pluck('id'), 'order').toEqual(sorted);
      const paged = [];
      for (let page = { next: undefined }; page.next !== null; paged.push(...page.rows))
        page = await rows.order('v').page({ size: 2, after: page.next });
      expect(
        paged.map(({ id }) => values[id].meaning),
        'pages',
      ).toEqual(sorted.map((id) => values[id].meaning));
      expect(new Set(paged.map(({ id }) => id)).size).toBe(values.length);

      if (!declared.startsWith('json')) {
        const distinct = new Set(values.map(({ meaning }) => meaning)).size;
        expect(await rows.select('v').distinct().count(), 'distinct').toBe(distinct);
        expect(await rows.select('v').group('v').count(), 'group').toBe(distinct);
        expect((await rows.groupMap('v')).size, 'groupMap').toBe(distinct);
        for (const loader of ['eager', 'eagerGraph']) {
          const loaded = await Thing.query().order('id')[loader]({ twins: true }).all();
          const twins = loaded.map((thing) => thing.twins.map(({ id }) => id).sort());
          expect(twins, loader).toEqual(values.map(({ meaning }) => where((other) => other === meaning)));
        }
      }

      for (const thing of await Thing.query().all()) await thing.update({ note: 1 });
      expect(await stored(), 'saved beside').toEqual(before);
      for (const { id, v } of read) await rows.where({ id }).update({ v });
      if (!traits.includes('respelled')) expect(await stored(), 'written back').toEqual(before);
      for (const { id, v } of read)
        expect(await ids(things.v.eq(v))).toEqual(where((other) => other === values[id].meaning));
      if (declared.startsWith('json')) {
        for (const { id, v } of await stored())
          expect(v.match(/[\d.]+/g).sort()).toEqual(before[id].v.match(/[\d.]+/g).sort());
      }
    });
    await fc.assert(property, { seed: 20_310_309, numRuns: 12 * SCALE, endOnFailure: true });
  };
}

describe(
  'a value that plain SQL stored finds its row and goes back unchanged',
  { timeout: 30_000 * SCALE },
  () => {
    for (const [kind, target, cases] of [
      ['SQLite', sqliteTarget, SQLITE],
      ['PostgreSQL', postgresTarget, POSTGRES],
      ...(KINDS.includes('mysql') ? [['MySQL', mysqlTarget, MYSQL]] : []),
    ]) {
      describe(kind, () => {
        const database = target();
        for (const [name, example] of Object.entries(cases)) test(name, roundTrips(database, example));
      });
    }
  },
);

describe('on SQLite, an index serves filters and joins', () => {
  const target = sqliteTarget();
  const indexed = Object.entries(SQLITE).filter(([, example]) => !example.includes('unindexed'));

  test.each(indexed)('%s', async (_name, [declared, type, meanings, spell]) => {
    const db = target.connect();
    const [things, others] = ['things', 'others'].map((name) =>
      table(name, { id: t.integer(), v: type, note: t.integer() }),
    );
    const [meaning] = fc.sample(meanings, { seed: 1, numRuns: 1 });
    await db.run(`create table things (id integer primary key, v ${declared}, note integer); create index things_v on things (v);
      create table others (id integer primary key, v ${declared}, note integer); insert into things (v) values (${spell(meaning)[0]})`);
    const rows = db.from(things);
    const v = await rows.get('v');
    const filters = [
      { v },
      { v: [v, v] },
      { v: Array(500).fill(v) },
      { v: gt(v) },
      { v: lte(v) },
      things.v.between(v, v),
    ];
    if (v instanceof Date) filters.push({ v: lt(now()) }, { v: gt(now().minus({ days: 1 })) });
    for (const filter of filters)
      expect(await rows.where(filter).explain()).toMatch(/^(?![^]*SCAN things)[^]*USING INDEX things_v/);
    expect(await db.from(others).join(things, { v: others.v }).explain()).toMatch(
      /SEARCH things USING (COVERING )?INDEX things_v/,
    );
  });
});
