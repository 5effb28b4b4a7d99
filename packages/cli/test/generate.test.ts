import { associations } from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { sql, t, table } from '@relset/sql-ast';
import { definitionOf } from '@relset/sql-ast/plugin';
import { eachDatabase, portableSql, postgresTarget, sqliteTarget, type Target } from '@relset/testing';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { MODEL_MEMBERS } from '../src/models/reserved.js';
import { typeErrors } from './compiler.js';
import { project, urlOf } from './support.js';

afterEach(() => void vi.unstubAllGlobals());

const DB = `import type { Database } from '@relset/dataset';
  export const db: Database = (globalThis as never)['database'];`;

/** Generates models and a dump, asserts that they and `usage` compile, and loads the models. */
async function generated(target: Target, db: Database, usage = 'export {};') {
  vi.stubGlobal('database', db);
  const { relset, path, read } = project({ 'db.ts': DB, 'usage.ts': usage }, { DATABASE_URL: urlOf(target) });
  expect(await relset('generate', '--models', '--out', 'schema.ts')).toMatchObject({ code: 0, stderr: '' });
  await relset('dump', '--out', 'dump.ts');
  expect(typeErrors(path('schema.ts'), path('dump.ts'), path('usage.ts'))).toEqual([]);
  return {
    source: read('schema.ts'),
    exports: await import(path('schema.ts')),
    usage: await import(path('usage.ts')),
  };
}

eachDatabase('generate', (target) => {
  test('gives typed models with associations, which write and read under awkward names', async () => {
    const db = target.connect();
    const key = target.kind === 'sqlite' ? 'integer primary key' : 'serial primary key';
    await db.run(
      portableSql(
        target,
        `
      create table people (id ${key}, "Full Name" text not null, save text, "class" integer default 1 not null,
        parent_id integer references people, email text unique, size integer generated always as (length("Full Name")) stored);
      create table "delete" (id ${key}, sender_id integer not null references people, receiver text references people (email));
      create table profiles (id integer not null primary key references people, "toString" text);
      create table objects (a integer not null, b integer not null, primary key (a, b));
      create table holdings (person_id integer not null references people, a integer not null, b integer not null,
        primary key (person_id, a, b), foreign key (a, b) references objects (a, b));
      create table follows (follower_id integer references people, leader_id integer references people);
      create view "2 names" as select "Full Name", id as next from people;`,
      ),
    );
    const { usage } = await generated(
      target,
      db,
      `import { db } from './db.js';
      import { _2Names, Delete, Follow, Holding, ObjectModel, Person, people, Profile } from './schema.js';
      const ada = await Person.create({ fullName: 'Ada', saveColumn: 'kept', email: 'a@example.com' });
      const bo = await db.from(people).insert({ fullName: 'Bo', parentId: ada.id });
      await Delete.create({ senderId: bo.id, receiver: ada.email });
      await Profile.create({ id: ada.id });
      await ObjectModel.create({ a: 1, b: 2 });
      await Holding.create({ personId: ada.id, a: 1, b: 2 });
      await Follow.query().insertMany([{ followerId: bo.id, leaderId: ada.id }]);
      const all = { children: true, profile: true, objects: true, followers: true, leaders: true } as const;
      const found = await Person.query().order('id').eager({ ...all, deleteTablesByReceiver: true }).firstOrThrow();
      export const seen: Record<string, string | number | null | undefined> = {
        save: found.saveColumn, class: found.class, size: found.size, child: found.children[0]?.fullName,
        profile: found.profile?.id, object: found.objects[0]?.b, follower: found.followers[0]?.fullName,
        leaders: found.leaders.length, sender: (await found.deleteTablesByReceiver[0]?.load('sender'))?.fullName,
        view: await db.from(_2Names).where({ next: 2 }).get('fullName'),
      };
      // @ts-expect-error A column without a default is required.
      export const incomplete = (): unknown => db.from(people).insert({});`.replaceAll(
        'Delete',
        'DeleteTable',
      ),
    );
    expect(usage.seen).toEqual({
      ...{ save: 'kept', class: 1, size: 3, child: 'Bo', profile: 1, object: 2 },
      ...{ follower: 'Bo', leaders: 0, sender: 'Bo', view: 'Bo' },
    });
  }, 90_000);

  test('keeps any name, value and comment as data', async () => {
    const pieces = [
      ...[
        '"',
        "'",
        '`',
        '\\',
        '${x}',
        '*/',
        '/*',
        '//',
        '\n',
        '\u2028',
        '\u202e',
        ' ',
        '.',
        '?',
        '$1',
        '@ts-expect-error',
      ],
      ...[
        '__proto__',
        'constructor',
        'then',
        'load',
        'class',
        'model',
        'table',
        'db',
        'c',
        'Id',
        '7',
        'ß',
        'ɤ',
        '表',
        '😀',
      ],
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join(''));
    const mysql = target.kind === 'mysql';
    // MySQL allows no name with an emoji, or with a blank at its end.
    const name = text.filter((each) => !mysql || !/😀|[ \n]$/u.test(each));
    const distinct = (count: number) => fc.uniqueArray(name, { minLength: count, maxLength: count });
    const names = fc.sample(distinct(25), { seed: 2031, numRuns: 1 })[0]!;
    const shapes = fc.sample(fc.tuple(distinct(3), text), { seed: 309, numRuns: names.length });
    const quote = (text: string, mark = mysql ? '`' : '"') =>
      mark + text.replaceAll(mark, mark + mark) + mark;
    const db = target.connect();
    for (const [i, [columns, value]] of shapes.entries()) {
      const [name, key, link, other] = [names[i]!, ...columns].map((name) => quote(name));
      const literal = quote(mysql ? value.replaceAll('\\', '\\\\') : value, "'");
      await db.run(`create table ${name} (${key} integer not null default 1 primary key,
          ${link} integer default 1, ${other} varchar(99) default ${literal},
          foreign key (${link}) references ${quote(names[i >> 1]!)} (${quote(shapes[i >> 1]![0][0]!)}));
        insert into ${name} (${key}) values (1)`);
      if (target.kind === 'postgres')
        await db.run(
          `comment on table ${name} is ${literal}; comment on column ${name}.${key} is ${literal}`,
        );
    }

    const { exports } = await generated(target, db);
    const models = Object.values<any>(exports).filter((item) => typeof item === 'function');
    expect(models.map((item) => definitionOf(item)!.name).sort()).toEqual(names.toSorted());
    for (const Model of models) {
      const { name, columns } = definitionOf(Model)!;
      const [key, link, other] = [...columns.keys()] as [string, string, string];
      const value = shapes[names.indexOf(name)]![1];
      expect((await Model.create({ [key]: 2 })).toJSON()).toEqual({ [key]: 2, [link]: 1, [other]: value });
      const row = await Model.findOrThrow(1);
      const [parent] = Object.keys(row.associations);
      expect(definitionOf((await row.load(parent)).constructor)!.name).toBe(names[names.indexOf(name) >> 1]);
    }
  }, 90_000);

  test('--check passes for a current file with any line ends, and otherwise fails and writes nothing', async () => {
    const db = target.connect();
    await db.run('create table notes (body text)');
    const { relset, read, write } = project({}, { DATABASE_URL: urlOf(target) });
    const check = () => relset('generate', '--check', '--out', 'src/tables.ts');
    expect(await check()).toMatchObject({ code: 1, stderr: expect.stringContaining('does not exist') });
    await relset('generate', '--out', 'src/tables.ts');
    const onWindows = `\ufeff${read('src/tables.ts').replaceAll('\n', '\r\n')}`;
    write('src/tables.ts', onWindows);
    expect((await check()).code).toBe(0);
    await db.run('alter table notes add column seen date');
    expect(await check()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('database: seen: t.date()'),
    });
    expect(read('src/tables.ts')).toBe(onWindows);
  });
});

describe('generate on PostgreSQL', () => {
  const target = postgresTarget();

  test('covers enums, domains, arrays, unknown types, identities, schemas and comments', async () => {
    const db = target.connect();
    await db.run(`create schema audit; create type mood as enum ('sad', 'glad');
      create domain price as numeric(6,2) not null default 1; create domain tags as text[]; create type pair as (a int, b int);
      create table things (id bigint generated always as identity primary key, n smallserial,
        m integer generated by default as identity, mood mood not null, moods mood[], price price, tags tags,
        grid integer[], span interval, addr inet[], pair pair, doc json, at timestamp, code char(2), ratio real);
      create table audit.things (id uuid primary key default gen_random_uuid(), thing_id bigint references public.things);
      comment on table things is 'All things.\nEven */ these.'; comment on column things.mood is 'How it feels'`);
    const { source, usage } = await generated(
      target,
      db,
      `import { db } from './db.js';
      import { auditThings, Thing, things } from './schema.js';
      export const values = {
        mood: 'glad' as const, moods: ['sad' as const], tags: ['a,b'], grid: [1], span: '1 day', addr: ['10.0.0.1'],
        pair: '(1,2)', doc: { a: 1 }, at: new Date(0), code: 'ab', ratio: 0.5,
      };
      await db.from(things).insertMany([values, values]);
      const thing = await Thing.findOrThrow(2n);
      await thing.update({ price: '2.5' });
      await db.from(auditThings).insert({ thingId: thing.id });
      export const rows: unknown = await db.from(things).where({ mood: 'glad', id: [1n, 2n] }).order('id').all();
      export const audits: number = (await thing.load('auditThings')).length;
      // @ts-expect-error It is no label of the enum.
      export const wrong = (): unknown => db.from(things).insert({ mood: 'mad' });`,
    );
    expect(usage.rows).toEqual([
      { ...usage.values, id: 1n, n: 1, m: 1, price: '1.00' },
      { ...usage.values, id: 2n, n: 2, m: 2, price: '2.50' },
    ]);
    expect(usage.audits).toBe(1);
    expect(await db.query(sql`select count(*) as n from audit.things`).get('n')).toBe(1);
    expect(source).toContain('/**\n * All things.\n * Even *\\/ these.\n */\nexport const things');
    expect(source).toContain("  /** How it feels */\n  mood: t.enum(['sad', 'glad']).sqlType('mood'),");
  }, 90_000);
});

describe('the names that generate keeps free', () => {
  const target = sqliteTarget();

  test('are all the members of a model with associations', () => {
    const Model = model(target.connect(), table('a', { id: t.id() })).use(associations());
    const members: string[] = [];
    for (let level = Model.prototype; level !== Object.prototype; level = Object.getPrototypeOf(level))
      members.push(...Object.getOwnPropertyNames(level));
    expect(members).toContain('load');
    expect(members.filter((name) => name !== 'constructor' && !MODEL_MEMBERS.includes(name))).toEqual([]);
  });
});
