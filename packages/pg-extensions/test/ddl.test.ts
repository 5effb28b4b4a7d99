import { sqlite } from '@relset/adapter-sqlite';
import { connect, DatabaseError, ExclusionViolation, UnsupportedError, UsageError } from '@relset/dataset';
import { exclusion, pgExtensions, rangeType } from '@relset/pg-extensions';
import { schema } from '@relset/schema';
import {
  type Operation,
  previewingDdl,
  recordingDdl,
  reverseOperations,
  runOperation,
} from '@relset/schema/plugin';
import { fn, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { column, type Db, open, rows } from './support.js';

const target = postgresTarget();
let db: Db;
beforeEach(() => void (db = open(target)));

const notes = table(
  'notes',
  { id: t.id(), bodyText: t.text(), n: t.integer().default(0) },
  { naming: 'snake_case' },
);
const BUMP = [
  'begin new.n := new.n + tg_argv[0]::int; return new; end',
  { returns: 'trigger', language: 'plpgsql' },
] as const;

describe('the plugin', () => {
  test('it works before, after and without schema(), and refuses SQLite', async () => {
    await target.connect().use(schema()).use(pgExtensions()).createSchema('a');
    await target.connect().use(pgExtensions()).createSchema('b');
    expect(
      await column(db, "select nspname from pg_namespace where nspname in ('a', 'b') order by 1"),
    ).toEqual(['a', 'b']);
    expect(() => connect(sqlite()).use(pgExtensions())).toThrow(UnsupportedError);
  });

  const create = async (on: Db) => {
    await on.createSchema('old');
    await on.renameSchema('old', 'app');
    await on.createExtension('citext', { schema: 'app' });
    await on.createEnum({ schema: 'app', name: 'mood' }, ['sad']);
    await on.renameEnumValue({ schema: 'app', name: 'mood' }, 'sad', 'glad');
    await on.createFunction('bump', ...BUMP);
    await on.createProcedure('p', 'select 1', { args: [{ name: 'x', mode: 'out', type: 'int' }] });
    await on.createPartitionedTable(notes, { hash: ['id'] });
    await on.createPartition(notes, 'notes_0', { modulus: 1, remainder: 0 });
    await on.createTrigger(notes, 'bump', {
      function: 'bump',
      timing: 'before',
      events: ['update'],
      eachRow: true,
    });
  };
  const objects = () =>
    column(
      db,
      `select (select count(*) from pg_class) + (select count(*) from pg_proc) + (select count(*) from pg_type)
      + (select count(*) from pg_namespace where nspname not like 'pg_t%')`,
    );

  test('its operations are recorded, previewed and reversed', async () => {
    const before = await objects();
    const recorded: Operation[] = [];
    const printed: string[] = [];
    await create(recordingDdl(db, (operation) => recorded.push(operation)));
    await create(previewingDdl(db, (text) => printed.push(text)));
    expect(printed).toContain('create schema "old"');
    expect(await objects()).toEqual(before);
    await create(db);
    expect(await objects()).not.toEqual(before);
    for (const operation of reverseOperations(recorded)) await runOperation(db, operation);
    expect(await objects()).toEqual(before);
  });

  test('what may have been there before, or cannot be undone, is irreversible', async () => {
    const recorded: Operation[] = [];
    const recording = recordingDdl(db, (operation) => recorded.push(operation));
    await recording.createSchema('a', { ifNotExists: true });
    await recording.createFunction('f', '', { orReplace: true });
    await recording.addEnumValue('mood', 'x');
    await recording.dropEnum('mood');
    await recording.do('');
    expect(recorded).toHaveLength(5);
    for (const operation of recorded) expect(() => reverseOperations([operation])).toThrow(/irreversible/);
  });

  test('any name, label and body stays data', async () => {
    const signs = fc.constantFrom(
      '"',
      "'",
      '\\',
      '$1',
      '?',
      '.',
      '$$',
      '$body$',
      '$body',
      '$body1$',
      ';',
      '--',
      '__proto__',
    );
    const text = fc.string({
      unit: fc.oneof(signs, fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })),
      minLength: 1,
      maxLength: 4,
    });
    const short = text.filter((name) => Buffer.byteLength(name) < 64);
    const property = fc.asyncProperty(short, short, text, (space, name, body) =>
      db.withRollback(async () => {
        const object = { schema: space, name };
        await db.createSchema(space);
        await db.createEnum(object, [name]);
        await db.run('set local check_function_bodies = off');
        await db.createFunction(object, body, {
          args: [{ name, type: 'text', default: body }],
          set: { 'app.x': body },
        });
        const found = db.query(sql`select prosrc, proargnames, proconfig, enumlabel::text
          from pg_proc, pg_enum, pg_namespace n where proname = ${name} and nspname = ${space} and pronamespace = n.oid`);
        expect(await found.all()).toEqual([
          { prosrc: body, proargnames: [name], proconfig: [`app.x=${body}`], enumlabel: name },
        ]);
      }),
    );
    await fc.assert(property, { seed: 3, numRuns: 40, examples: [['a', 'b', 'x$body']] });
  });

  test('bad input is refused before anything is sent', async () => {
    const bad: any = db;
    const calls: [() => unknown, RegExp][] = [
      [() => bad.createSchema('x'.repeat(64)), /longer than 63/],
      [() => bad.createFunction('f', 'a\0'), /NUL/],
      [
        () => bad.createFunction('f', '', { returns: 'int; drop table x' }),
        /not the name of a database type/,
      ],
      [() => bad.createFunction('f', '', { volatile: true }), /no option "volatile"/],
      [() => bad.createFunction('f', '', { cost: '1; x' }), /above 0/],
      [() => bad.createFunction('f', '', { set: { search_path: 'a, b' } }), /as a list/],
      [() => bad.createProcedure('p', '', { strict: true }), /no option "strict"/],
      [() => bad.createTrigger(notes, 't'), /object of options/],
      [
        () => bad.createTrigger(notes, 't', { function: 'f', timing: 'after', events: [] }),
        /cannot be empty/,
      ],
      [() => bad.createPartition(notes, 'p', { from: 1 }), /bounds are/],
      [() => bad.createPartitionedTable(notes, { range: ['bodytext'] }), /Did you mean "bodyText"/],
      [() => bad.dropSchema('a', { cascades: true }), /Did you mean "cascade"/],
      [async () => exclusion([['a', '= --']]), /a column and an operator/],
    ];
    for (const [call, message] of calls) await expect(call()).rejects.toThrow(message);
    expect(target.log).toEqual([]);
  });
});

describe('functions and procedures', () => {
  test('every option of a function reaches the catalogue', async () => {
    await db.createFunction('upto', 'select generate_series(1, top)', {
      args: [{ name: 'top', type: t.integer(), default: 2 }],
      returns: { setOf: 'integer' },
      language: 'SQL',
      volatility: 'stable',
      strict: true,
      securityDefiner: true,
      parallel: 'safe',
      cost: 2.5,
      rows: 7,
      set: { search_path: ['public', 'pg_temp'], work_mem: '8MB' },
    });
    expect(await column(db, 'select upto()')).toEqual([1, 2]);
    const catalogue =
      'select provolatile, proisstrict, prosecdef, proparallel, procost, prorows, proconfig from pg_proc';
    expect(Object.values((await rows(db, `${catalogue} where proname = 'upto'`))[0]!)).toEqual([
      ...['s', true, true, 's', 2.5, 7],
      ['search_path=public, pg_temp', 'work_mem=8MB'],
    ]);
  });

  test('out and variadic arguments, tables and link symbols work', async () => {
    const args = [
      { mode: 'variadic', type: 'int[]' },
      { name: 'n', mode: 'out', type: 'int' },
    ] as const;
    await db.createFunction('size', 'select cardinality($1)', { args });
    await db.createFunction('pairs', "select 1, 'a'", { returns: { table: { n: 'int', 'a b': t.text() } } });
    await db.createFunction('stamp', '$libdir/moddatetime', {
      language: 'c',
      returns: 'trigger',
      linkSymbol: 'moddatetime',
    });
    expect(await rows(db, 'select size(7, 8), * from pairs()')).toEqual([{ size: 2, n: 1, 'a b': 'a' }]);
    expect(await column(db, "select prosrc from pg_proc where proname = 'stamp'")).toEqual(['moddatetime']);
    await db.dropFunction('size', { args });
  });

  test('a function is replaced, and dropped by its arguments', async () => {
    await db.createFunction('f', 'select 1', { returns: 'int' });
    await db.createFunction('f', 'select 2', { returns: 'int', orReplace: true });
    await db.createFunction('f', 'select $1', { returns: 'int', args: ['int'] });
    await db.run('create view v as select f(3)');
    await expect(db.dropFunction('f', { args: ['int'] })).rejects.toThrow(DatabaseError);
    await db.dropFunction('f', { args: ['int'], cascade: true });
    await db.dropFunction('f', { args: ['int'], ifExists: true });
    expect(await rows(db, "select f(), to_regclass('v') as v")).toEqual([{ f: 2, v: null }]);
  });

  test('a procedure takes bound values and gives its out arguments; it and a block may commit', async () => {
    await db.createTable(notes);
    await db.createProcedure(
      'add',
      'begin insert into notes (body_text) values (body) returning id into made; commit; end',
      {
        language: 'plpgsql',
        args: [
          { name: 'body', type: 'text' },
          { name: 'made', mode: 'out', type: 'int' },
        ],
      },
    );
    await db.createProcedure('nothing', 'select 1');
    expect(await db.callProcedure('add', ["it's", null])).toEqual({ made: 1 });
    expect(await db.callProcedure('nothing')).toBeNull();
    await db.do('begin insert into notes (body_text) values ($$a$body$$); commit; end');
    expect(await db.from(notes).order('id').pluck('bodyText')).toEqual(["it's", 'a$body']);
    await db.dropProcedure('nothing');
    await expect(db.callProcedure('nothing')).rejects.toMatchObject({ code: '42883' });
  });
});

test('a trigger fires for its events, columns and condition, until it is dropped', async () => {
  await db.createTable(notes);
  await db.createFunction('bump', ...BUMP);
  const options = { function: 'bump', timing: 'before', eachRow: true } as const;
  await db.createTrigger(notes, 'bump', {
    ...options,
    events: ['update'],
    columns: ['bodyText'],
    args: [10],
    when: (row) => row.old.bodyText.ne(row.new.bodyText),
  });
  await db.createTrigger('notes', 'first', {
    ...options,
    events: ['insert'],
    args: [1],
    when: sql`new.body_text = ${"'"}`,
  });
  await db.from(notes).insert({ bodyText: "'" });
  const after = async (bodyText: string) =>
    (await db.from(notes).everyRow().returning('n').update({ bodyText }))[0]!.n;
  expect([await after("'"), await after('b')]).toEqual([1, 11]);
  await db.dropTrigger(notes, 'bump');
  await db.dropTrigger(notes, 'bump', { ifExists: true });
  expect(await after('c')).toBe(11);
});

test('schemas, extensions and languages are created and dropped', async () => {
  await db.createSchema('app', { owner: 'pg_monitor' });
  await db.createSchema('app', { ifNotExists: true });
  expect(await column(db, "select nspowner::regrole::text from pg_namespace where nspname = 'app'")).toEqual([
    'pg_monitor',
  ]);
  await db.createExtension('earthdistance', { schema: 'app', version: '1.1', cascade: true });
  const extensions = () =>
    column(db, "select extname from pg_extension where extname <> 'plpgsql' order by 1");
  expect(await extensions()).toEqual(['cube', 'earthdistance']);
  await db.dropExtension('earthdistance');
  await expect(db.dropSchema('app')).rejects.toThrow(DatabaseError);
  await db.dropSchema('app', { cascade: true });
  expect(await extensions()).toEqual([]);

  const handlers = {
    handler: 'plpgsql_call_handler',
    inline: 'plpgsql_inline_handler',
    validator: 'plpgsql_validator',
  };
  await db.createLanguage('mine', { ...handlers, trusted: true });
  await expect(db.do("begin raise 'ran'; end", { language: 'mine' })).rejects.toThrow(/ran/);
  await db.dropLanguage('mine');
  expect(await column(db, "select 1 from pg_language where lanname = 'mine'")).toEqual([]);
});

test('an enum keeps its order, and serves a column', async () => {
  await db.createEnum('mood', ['sad', 'glad']);
  await db.addEnumValue('mood', 'calm', { before: 'glad' });
  await db.addEnumValue('mood', 'calm', { ifNotExists: true });
  await db.addEnumValue('mood', 'low', { after: 'sad' });
  const days = table('days', { mood: t.enum(['glad', 'low', 'calm', 'sad']).sqlType('mood') });
  await db.createTable(days);
  await db.from(days).insertFrom(sql`select unnest(enum_range(null::mood))`, ['mood']);
  expect(await db.from(days).order('mood').pluck('mood')).toEqual(['sad', 'low', 'calm', 'glad']);
  await db.dropEnum('mood', { cascade: true });
  expect(await db.typeSupported('mood')).toBe(false);
});

describe('partitions', () => {
  const events = table(
    'events',
    { madeAt: t.timestamp(), kind: t.text().nullable(), n: t.integer() },
    { naming: 'snake_case' },
  );
  const turn = new Date('2031-01-01T00:00:00Z');
  const partitionsOfRows = () => column(db, 'select tableoid::regclass::text from events order by n');

  test('rows go to their range, list and default partitions', async () => {
    await db.createPartitionedTable(events, { range: [events.madeAt] });
    await db.createPartition(events, 'early', { from: null, to: turn });
    await db.createPartition(
      events,
      'late',
      { from: turn, to: null },
      { partitionBy: { list: [fn('lower', events.kind)] } },
    );
    await db.createPartition('late', 'known', { values: ["it's", null] });
    await db.createPartition('late', 'other', 'default');
    await db.from(events).insertMany([
      { madeAt: new Date(+turn - 1), kind: 'x', n: 1 },
      { madeAt: turn, kind: "IT'S", n: 2 },
      { madeAt: turn, kind: null, n: 3 },
      { madeAt: turn, kind: 'x', n: 4 },
    ]);
    expect(await partitionsOfRows()).toEqual(['early', 'known', 'known', 'other']);
  });

  test('a key may have several columns, and a partition is detached and attached', async () => {
    const bounds = { from: [-5, null], to: [5, 'm'] };
    await db.createPartitionedTable(events, { range: ['n', 'kind'] });
    await db.createPartition(events, 'low', bounds);
    await db.from(events).insert({ madeAt: turn, kind: 'a', n: 5 });
    await expect(db.from(events).insert({ madeAt: turn, kind: 'm', n: 5 })).rejects.toThrow(/no partition/);
    await expect(
      db.transaction(() => db.detachPartition(events, 'low', { concurrently: true })),
    ).rejects.toThrow(UsageError);
    await db.detachPartition(events, 'low', { concurrently: true });
    expect(await partitionsOfRows()).toEqual([]);
    await db.attachPartition(events, 'low', bounds);
    expect(await partitionsOfRows()).toEqual(['low']);
  });
});

test('a temporary table is dropped or emptied by a commit, and needs a held connection', async () => {
  await expect(db.createTemporaryTable(notes)).rejects.toThrow(/withConnection/);
  await db.withConnection(async () => {
    await expect(db.createTemporaryTable(notes, { onCommit: 'drop' })).rejects.toThrow(/gone at once/);
    await db.createTemporaryTable(notes, { onCommit: 'delete rows' });
    await db.transaction(async () => {
      await db.from(notes).insert({ bodyText: 'a' });
      await db.createTemporaryTable('copied', { onCommit: 'drop', as: db.from(notes) });
      expect(await db.from('copied').count()).toBe(1);
    });
    expect(await rows(db, "select count(*), to_regclass('copied') as copied from notes")).toEqual([
      { count: 0, copied: null },
    ]);
  });
});

test('an exclusion constraint refuses overlapping rows that meet its condition', async () => {
  await db.createExtension('btree_gist');
  const bookings = table(
    'bookings',
    { roomId: t.integer(), nights: rangeType('int4range'), live: t.boolean().default(true) },
    {
      naming: 'snake_case',
      constraints: (c) => [
        exclusion(
          [
            [c.roomId, '='],
            ['nights', '&&'],
          ],
          { name: 'one_guest', where: { live: true } },
        ),
      ],
    },
  );
  await db.createTable(bookings);
  const book = (roomId: number, lower: number, live = true) =>
    db.from(bookings).insert({ roomId, live, nights: { lower, upper: lower + 2 } });
  await Promise.all([book(1, 1), book(1, 3), book(2, 1), book(1, 2, false)]);
  const error = await book(1, 2).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ExclusionViolation);
  expect(error.constraint).toBe('one_guest');

  await db.createTable(notes);
  await db.alterTable(notes, (a) =>
    a.addConstraint(exclusion([[fn('lower', notes.bodyText), '=']], { method: 'hash', deferrable: true })),
  );
  let inserted = 0;
  const both = db.transaction(
    async () => void (inserted = await db.from(notes).insertMany([{ bodyText: 'a' }, { bodyText: 'A' }])),
  );
  await expect(both).rejects.toThrow(ExclusionViolation);
  expect(inserted).toBe(2);
});

test('a materialized view is refreshed, concurrently too', async () => {
  await db.run('create table a (n int); create materialized view m as table a; create unique index on m (n)');
  for (const [n, concurrently] of [
    [1, false],
    [2, true],
  ] as const) {
    await db.from('a').insert({ n });
    await db.refreshView('m', { concurrently });
    expect(await db.from('m').count()).toBe(n);
  }
  await db.refreshView('m', { withData: false });
  await expect(db.from('m').count()).rejects.toThrow(/not been populated/);
});

describe('sequences', () => {
  const nextId = async (name: string) => (await db.from(name).insert({})).id;

  test('the sequence of a serial, an identity and a hand-written default is found', async () => {
    await db.run(`create sequence own; create table "A b" (id serial primary key); create table c (n serial, k text primary key);
      create table d (id int primary key default nextval('own'))`);
    await db.createTable(notes);
    const found = await Promise.all(['A b', notes, 'c', 'd'].map((name) => db.primaryKeySequence(name)));
    expect(found).toEqual(
      ['A b_id_seq', 'notes_id_seq', null, 'own'].map((name) => name && { schema: 'public', name }),
    );
    await expect(db.primaryKeySequence('missing')).rejects.toThrow(/does not exist/);
  });

  test('after a reset, the next key follows the stored ones', async () => {
    await db.run(`create table up (id bigserial primary key); create table none (k text primary key);
      create table down (id int generated by default as identity (increment -2) primary key)`);
    for (const [name, stored, next] of [
      ['up', [2n ** 53n + 1n], 2n ** 53n + 2n],
      ['up', [], 1],
      ['up', [-4], 1],
      ['down', [-9, 5], -11],
    ] as const) {
      await db.from(name).truncate();
      await db.from(name).insertMany(stored.map((id) => ({ id })));
      await db.resetPrimaryKeySequence(name);
      expect(await nextId(name)).toBe(next);
    }
    await db.resetPrimaryKeySequence('none');
  });

  test('a serial becomes an identity that counts on, and a repeat is harmless', async () => {
    await db.run(`create table a (id serial primary key, other bigserial, plain int);
      alter sequence a_id_seq increment 5 restart 100; insert into a default values; delete from a`);
    await Promise.all([db.convertSerialToIdentity('a'), db.convertSerialToIdentity('a')]);
    await db.convertSerialToIdentity('a');
    await db.convertSerialToIdentity('a', { column: 'other', always: true });
    expect(await db.from('a').insert({})).toEqual({ id: 105, other: 2, plain: null });
    expect(
      await column(db, "select attidentity from pg_attribute where attrelid = 'a'::regclass and attnum > 0"),
    ).toEqual(['d', 'a', '']);
    expect(await db.primaryKeySequence('a')).toEqual({ schema: 'public', name: 'a_id_seq' });
    await expect(db.convertSerialToIdentity('a', { column: 'plain' })).rejects.toThrow(/not serial/);
  });
});
