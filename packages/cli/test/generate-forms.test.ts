import { sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { typeErrors } from './compiler.js';
import { project, urlOf } from './support.js';

const MS = Date.UTC(2031, 2, 9, 10, 30);
const MIDNIGHT = Date.UTC(2031, 2, 9);
const ID = '0a1b2c3d-0000-4000-8000-00000000abcd';

/** A declared type, stored values, and how the column's source starts. */
type Case = [type: string, values: (string | number | bigint | Buffer)[], source: string];

const KNOWN: Case[] = [
  ['timestamp', ['2031-03-09 10:30:00.250000', '2031-03-09 10:30', '2031-03-09'], 't.timestamp().nullable'],
  ['DATETIME', [MS, 0, -3e11, 253_402_300_799_000], "t.timestamp().storedAs('epoch-milliseconds')"],
  ['datetime', [MS / 1000 + 0.25, 0, 253_402_300_799], "t.timestamp().storedAs('epoch-seconds')"],
  ['datetime', ['2031-03-09T10:30:00Z', '2031-03-09 10:30:00'], "t.timestamp().storedAs('iso')"],
  ['datetime', ['2031-03-09T10:30:00.000+00:00'], "t.timestamp().storedAs('iso')"],
  ['datetime', ['2031-03-09T10:30:00Z', '2031-03-09 10:30:00-05:00'], "t.timestamp().storedAs('iso-offset')"],
  ['date', ['2031-03-09', '2031-03-09 00:00:00'], 't.date().nullable'],
  ['date', [MIDNIGHT, 40 * 86_400_000], "t.date().storedAs('epoch-milliseconds')"],
  ['date', [MIDNIGHT / 1000], "t.date().storedAs('epoch-seconds')"],
  ['time', ['2000-01-01 10:30:00'], "t.time().storedAs('dummy-date')"],
  ['boolean', [0, 1], 't.boolean().nullable'],
  ["boolean default 'f'", ['t'], "t.boolean().storedAs('t/f').nullable().default(false)"],
  ["boolean default 't'", [], "t.boolean().storedAs('t/f').nullable().default(true)"],
  ["datetime default (strftime('%s', 'now'))", [], "t.timestamp().storedAs('epoch-seconds')"],
  ['datetime default (unixepoch() * 1000)', [], "t.timestamp().storedAs('epoch-milliseconds')"],
  ['timestamp default current_timestamp', [], 't.timestamp().nullable'],
  ['timestamp default (not_ours())', [], 't.timestamp().nullable'],
  ['uuid', [ID], 't.uuid().nullable'],
  ['uuid', [ID.toUpperCase()], "t.uuid().storedAs('uppercase')"],
  ['uuid', [ID.replaceAll('-', '')], "t.uuid().storedAs('hex').sqlType('uuid')"],
];

const DOUBTFUL: Case[] = [
  ['datetime', [MS, '2031-03-09 10:30:00'], 't.custom('],
  ['datetime', [MS, MS / 1000], 't.custom('],
  ['datetime', [MS * 1000], 't.custom('],
  ['datetime', [640_664_154_000_000_000n], 't.custom('],
  ['datetime', [2_462_934.9375], 't.custom('],
  ['datetime', [2_462_934.9375, MS / 1000], 't.custom('],
  ['datetime', [20_310_309_103_000], 't.custom('],
  ['datetime', [0, 5e10], 't.custom('],
  ['date', [20_310_309], 't.custom('],
  ['date', ['2031-03-09 10:30:00'], 't.custom('],
  ['time', ['10:30:00', '2000-01-01 10:30:00'], 't.custom('],
  ['boolean', ['t', 1], 't.custom('],
  ['uuid', [ID, ID.toUpperCase()], "t.text().sqlType('uuid')"],
  ['uuid', [Buffer.alloc(16)], 't.custom('],
  ['datetime default current_timestamp', [MS], "t.timestamp().storedAs('epoch-milliseconds')"],
  ['boolean default 0', ['t'], "t.boolean().storedAs('t/f').nullable().default(sql`0`)"],
];

function literal(value: Case[1][number]) {
  return typeof value === 'string'
    ? `'${value}'`
    : Buffer.isBuffer(value)
      ? `x'${value.toString('hex')}'`
      : value;
}

function scriptOf(cases: Case[]) {
  const statements = cases.flatMap(([type, values], i) => [
    `create table t${i} (v${i} ${type})`,
    ...values.map((value) => `insert into t${i} values (${literal(value)})`),
  ]);
  return statements.join(';');
}

const series = (count: number) =>
  `with recursive s (i) as (select 1 union all select i + 1 from s where i < ${count})`;

describe('generate on a SQLite database that other programs wrote', () => {
  const target = sqliteTarget();

  async function generate(script: string) {
    const db = target.connect();
    await db.run(script);
    const { relset, path, read } = project({}, { DATABASE_URL: urlOf(target) });
    const { code, stderr } = await relset('generate', '--out', 'schema.ts');
    expect(code, stderr).toBe(0);
    return { db, relset, stderr, source: read('schema.ts'), file: path('schema.ts') };
  }

  test('writes the form of each column, by which its rows are read and found', async () => {
    const { db, source, stderr, file } = await generate(scriptOf(KNOWN));
    expect(stderr).toBe('');
    expect(typeErrors(file)).toEqual([]);
    const tables = await import(file);
    for (const [i, [, values, start]] of KNOWN.entries()) {
      expect(source).toContain(`v${i}: ${start}`);
      const rows = await db.from(tables[`t${i}`]).all();
      expect(rows).toHaveLength(values.length);
      for (const row of rows) expect(await db.from(tables[`t${i}`]).where(row).all()).toContainEqual(row);
    }
  });

  test('warns of each column that it cannot tell, without its values, and still reads the rows', async () => {
    const { db, relset, source, stderr, file } = await generate(scriptOf(DOUBTFUL));
    expect(typeErrors(file)).toEqual([]);
    const tables = await import(file);
    for (const [i, [, values, start]] of DOUBTFUL.entries()) {
      expect(source).toContain(`v${i}: ${start}`);
      expect(source).toContain(`\n// Warning: t${i}.v${i} `);
      expect(stderr).toContain(`Warning: t${i}.v${i} `);
      expect(await db.from(tables[`t${i}`]).all()).toHaveLength(values.length);
    }
    expect(stderr).not.toMatch(/\d{3}/);
    expect(await relset('generate', '--out', 'schema.ts', '--check')).toMatchObject({ code: 0 });
    expect(await relset('diagram')).toMatchObject({ code: 0, stderr: '' });
  });

  test('looks at old and new rows, between them, and past NULLs', async () => {
    const { source, stderr } = await generate(`
      create table big (changed datetime, late datetime, middle datetime, rare datetime, listed datetime);
      create index listed on big (listed);
      ${series(130_000)} insert into big select iif(i < 129000, ${MS}, '2031-03-09'), iif(i = 90000, ${MS}, null),
        iif(i between 55000 and 75000, ${MS}, null), iif(i = 65000, ${MS}, null), iif(i = 65000, ${MS}, null) from s;
      create table keyed (a text, b integer, mixed boolean, primary key (a collate nocase, b desc)) without rowid;
      ${series(3000)} insert into keyed select 'a', i, iif(i < 5, 't', 1) from s;
      create table shadowed (rowid text, hidden boolean);
      ${series(3000)} insert into shadowed select 3000 - i, iif(i > 2995, 't', 1) from s`);
    for (const name of ['late', 'middle', 'listed'])
      expect(source).toContain(`${name}: t.timestamp().storedAs('epoch-milliseconds')`);
    expect(stderr.match(/(?<=Warning: )\S+/g)).toEqual([
      'big.changed',
      'big.rare',
      'keyed.mixed',
      'shadowed.hidden',
    ]);
  });

  test('finds the forms of views, without running them over whole tables', async () => {
    const { source, stderr } = await generate(`
      create table events (id integer primary key, at datetime, seen datetime, doc text);
      ${series(5000)} insert into events select i, ${MS}, ${MS / 1000}, iif(i = 2500, '{', '1') from s;
      create view sorted as select seen as one from events order by json(doc) -- fails on a row in the middle
      ;
      create view nested (two) as select one from sorted;
      create view vacant as select at from events where id < 0;
      create view unclear as select at as three from main.events`);
    expect(source).toContain("one: t.timestamp().storedAs('epoch-seconds')");
    expect(source).toContain("two: t.timestamp().storedAs('epoch-seconds')");
    expect(source).toContain("table('vacant', {\n  at: t.timestamp().storedAs('epoch-milliseconds')");
    expect(stderr.match(/(?<=Warning: )\S+/g)).toEqual(['unclear.three']);
  });

  test('keeps a warning on one line, whatever the name', async () => {
    const { source } = await generate(`create table x ("a\nb" boolean); insert into x values ('maybe')`);
    expect(source).toContain('// Warning: x.a\\nb holds');
  });
});
