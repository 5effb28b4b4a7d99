import { existsSync, readdirSync, rmSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { main } from '@relset/cli';
import { sql } from '@relset/sql-ast';
import { eachDatabase, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { typeErrors } from './compiler.js';
import { project, urlOf } from './support.js';

const IMPORTS = "import { check, col, index, now, sql, t, table } from '@relset/sql-ast';\n";
const albums = (columns, more = '') =>
  `${IMPORTS}export const albums = table('albums', { id: t.id(), ${columns} }); ${more}`;

/** A project whose database has been migrated to some definitions. */
async function started(target, definitions, config = '') {
  const app = project(
    {
      'relset.config.ts': `${config || 'const plugins = [];'} export default { tables: 'tables.ts', plugins };`,
      'tables.ts': definitions,
    },
    { DATABASE_URL: urlOf(target) },
  );
  const files = () => readdirSync(app.path('migrations')).sort();
  const last = () => `migrations/${files().at(-1)}`;
  const succeed = async (...args) => {
    const result = await app.relset(...args);
    expect(result, result.stdout + result.stderr).toMatchObject({ code: 0 });
    return result;
  };
  const diff = (next, ...args) => (app.write('tables.ts', next), app.relset('diff', 'next', ...args));
  const arrive = async () => (await succeed('migrate'), await succeed('check'));
  await succeed('diff', 'start');
  await arrive();
  const db = target.connect();
  return { ...app, db, files, last, succeed, diff, arrive };
}

eachDatabase('relset diff', (target) => {
  test('loses no data unasked, and takes a rename only when it is told', async () => {
    const app = await started(target, albums('name: t.text()'));
    await app.db.run("insert into albums (name) values ('Blue')");
    const refused = await app.diff(albums('title: t.text()'));
    expect(refused.code).toBe(1);
    expect(refused.stderr).toMatch(
      /Dropping the column albums.name[^]*--allow-destructive[^]*--rename albums.name=title/,
    );
    expect((await app.relset('diff', 'x', '--rename', 'albums.nam=title')).stderr).toContain(
      'Did you mean "albums.name"',
    );
    expect((await app.relset('diff', 'x', '--rename', 'albums.name')).code).toBe(2);
    expect(await app.relset('check')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('albums.title is missing'),
    });
    expect(app.files()).toHaveLength(1);

    await app.succeed('diff', 'x', '--rename', 'albums.name=title');
    expect((await app.relset('diff', 'again')).stderr).toContain('These migrations are pending');
    await app.arrive();
    expect(await app.db.from('albums').all()).toEqual([{ id: 1, title: 'Blue' }]);
    expect((await app.succeed('diff', 'nothing')).stdout).toContain('no file was written');
    expect(app.files()).toHaveLength(2);
  });

  test('asks about a rename on a terminal', async () => {
    const app = await started(target, albums('name: t.text()'));
    app.write('tables.ts', albums('year: t.integer().nullable(), title: t.text()'));
    const [stdin, stderr] = [Readable.from(['what\n', '2\n']), new PassThrough()].map((stream) =>
      Object.assign(stream, { isTTY: true }),
    );
    const env = { DATABASE_URL: urlOf(target) };
    expect(await main(['diff', 'x'], { cwd: app.cwd, env, stdin, stderr, stdout: new PassThrough() })).toBe(
      0,
    );
    expect(String(stderr.read())).toContain(
      'The column albums.name is not in the definitions. Was it renamed?',
    );
    expect(app.read(app.last())).toContain("a.renameColumn('name', 'title')");
  });

  test('leaves a place for a backfill, which may read a column that is dropped', async () => {
    const app = await started(target, albums('name: t.text()'));
    await app.db.run("insert into albums (name) values ('Blue')");
    expect((await app.diff(albums('slug: t.text().unique()'), '--allow-destructive')).stderr).toContain(
      'BACKFILL',
    );
    const source = app.read(app.last());
    expect(source).toContain('// DESTRUCTIVE: Dropping the column albums.name');
    expect(source.includes('export const foreignKeys = false')).toBe(target.kind === 'sqlite');
    // MySQL would keep the steps before the one that fails.
    if (target.kind !== 'mysql')
      expect(await app.relset('migrate')).toMatchObject({ code: 1, stderr: expect.stringContaining('slug') });

    app.write(
      app.last(),
      source.replace('// await db.run', 'await db.run').replace('= ...', '= lower(name)'),
    );
    await app.arrive();
    expect(await app.db.from('albums').all()).toEqual([{ id: 1, slug: 'blue' }]);
    await app.succeed('rollback');
    expect(await app.db.from('albums').all()).toEqual([{ id: 1, name: '' }]);
  });

  test('keeps a view over a column whose type changes, and refuses to drop the column', async () => {
    const app = await started(target, albums('n: t.integer(), other: t.integer()'));
    await app.db.run(
      'insert into albums (n, other) values (4, 5); create view a as select n from albums; create view b as select * from a',
    );
    const refused = await app.diff(albums('other: t.integer()'), '--allow-destructive');
    expect(refused.stderr).toContain(
      'Dropping the column albums.n is not possible while the view a needs it',
    );
    expect(await app.diff(albums('n: t.text()'), '--allow-destructive')).toMatchObject({ code: 0 });
    await app.arrive();
    expect(await app.db.from('b').all()).toEqual([{ n: '4' }]);
  });

  test('calls a narrower type and a lost enum value destructive, and a wider one not', async () => {
    const columns = (size, values, price) =>
      albums(`a: t.text({ size: ${size} }), b: t.enum(${values}), c: t.decimal(${price})`);
    const app = await started(target, columns(9, "['x', 'y']", '{ precision: 8, scale: 2 }'));
    const { stderr } = await app.diff(columns(5, "['x']", '{ precision: 9, scale: 1 }'));
    for (const name of ['albums.a', "'y' from the values of albums.b", 'albums.c'])
      expect(stderr).toContain(name);
    expect(await app.diff(columns(20, "['x', 'y', 'z']", '{ precision: 10, scale: 3 }'))).toMatchObject({
      code: 0,
    });
  });

  test('warns that a dropped table comes back without the rows that others refer to', async () => {
    const tags = "export const tags = table('tags', { id: t.id() });";
    const app = await started(target, albums("tag: t.integer().nullable().references('tags')", tags));
    const warning = 'down brings tags back empty, and fails if a row of albums refers to it';
    expect((await app.diff(albums('tag: t.integer().nullable()'), '--allow-destructive')).stderr).toContain(
      warning,
    );
    rmSync(app.path(app.last()));
    expect(await app.diff(albums(''), '--allow-destructive')).toMatchObject({ code: 0, stderr: '' });
  });
});

describe('relset diff on SQLite', () => {
  const target = sqliteTarget();

  test('loses nothing unasked that a column holds beyond its declared type', async () => {
    const price = (precision) => `price: t.decimal({ precision: ${precision}, scale: 2 })`;
    const app = await started(target, albums(`n: t.integer(), day: t.date(), ${price(8)}`));
    await app.db.run("insert into albums values (1, 9007199254740993, '2031-03-09 10:30:00', 1.239)");
    const { stderr } = await app.diff(albums(`n: t.real(), day: t.date(), ${price(8)}`));
    expect(stderr).toMatch(/can lose data[^]*albums.n from integer to real[^]*albums.day to one stored form/);

    await app.db.run('update albums set day = date(day)');
    expect(await app.diff(albums(`n: t.integer(), day: t.date(), ${price(12)}`))).toMatchObject({ code: 0 });
    await app.arrive();
    expect(
      await app.db
        .from('albums')
        .where(sql`price = 1.239`)
        .pluck('id'),
    ).toEqual([1]);
  });
});

describe('relset diff on PostgreSQL', () => {
  const target = postgresTarget();
  const after = albums(
    'code: t.text().unique(), n: t.integer().index(), tag: t.text().nullable().references(() => tags.label), at: t.timestamp().default(now())',
    `export const tags = table('tags', { id: t.id(), label: t.text().unique(), mood: t.enum(['a', 'b']).sqlType('mood') },
      { schema: 'music', constraints: (c) => [check(c.id.gt(0)), index([c.label.desc()], { with: { fillfactor: 70 } })] });`,
  );

  test('judges a loss by the type in the database, which sqlType may set apart from the builder', async () => {
    const types = [
      ['t.decimal()', 'cents'],
      ['t.decimal()', 'bigint'],
      ['t.bigint()', 'float8'],
      ['t.real()', 'float(24)'],
      ['t.real()', 'numeric(4,2)'],
      ['t.timestamp()', 'date'],
    ];
    const app = await started(target, albums(types.map(([type], i) => `c${i}: ${type}`).join()));
    await app.db.run('create domain cents as numeric(10, 2)');
    const { code, stderr } = await app.diff(
      albums(types.map(([type, name], i) => `c${i}: ${type}.sqlType('${name}')`).join()),
    );
    expect(code).toBe(1);
    for (const [, name] of types) expect(stderr).toContain(`to ${name} may round`);
  });

  test('warns that a view which is made again gets another owner', async () => {
    const app = await started(target, albums('n: t.integer()'));
    await app.db.run('create view v as select n from albums; alter view v owner to pg_monitor');
    expect((await app.diff(albums('n: t.bigint()'))).stderr).toContain('The view v belongs to pg_monitor');
  });

  test('says that a rename cannot move a table to another schema', async () => {
    const app = await started(target, albums(''));
    const moved = albums('', "export const tags = table('tags', { id: t.id() }, { schema: 'music' });");
    expect((await app.diff(moved, '--rename', 'albums=music.tags')).stderr).toContain('another schema');
  });

  test('says what blocks, and writes online forms that go on after a failure', async () => {
    const app = await started(target, albums('code: t.text(), n: t.integer().nullable()'));
    await app.db.run("insert into albums (code, n) values ('a', 1), ('a', 2)");
    const { stdout } = await app.diff(after);
    expect(stdout).toContain('Blocking: Making albums.n NOT NULL reads the whole table');
    expect(stdout).toMatch(/Blocking: Adding the index albums_n_index .* blocks writes/);
    const plain = app.last();
    app.write('plain.ts', app.read(plain));
    rmSync(app.path(plain));

    expect((await app.diff(after, '--online')).stdout).not.toContain('Blocking');
    expect(app.read(app.last())).toMatch(
      /concurrently: true[^]*notValid: true[^]*validateConstraint[^]*lock_timeout/,
    );
    expect(typeErrors(app.path('plain.ts'), app.path(app.last()))).toEqual([]);
    expect((await app.relset('migrate')).stderr).toContain('albums_code_key');
    await app.db.run("update albums set code = 'b' where n = 2");
    await app.arrive();
    await app.succeed('rollback');
    expect(await app.db.from('albums').order('id').all()).toEqual([
      { id: 1, code: 'a', n: 1 },
      { id: 2, code: 'b', n: 2 },
    ]);
  }, 120_000);

  test('compares and writes comments where the plugin is used', async () => {
    const config = "import { pgComment } from '@relset/plugin-pg-comment'; const plugins = [pgComment()];";
    const app = await started(
      target,
      albums("a: t.text().comment('  Old').unique({ comment: 'Once' }), b: t.text()"),
      config,
    );
    await app.db.run("comment on column albums.b is 'By hand'");
    expect((await app.relset('check')).stdout).toContain(
      'albums.b has the comment "By hand" in the database, but no comment',
    );
    await app.succeed('generate', '--out', 'generated.ts');
    await app.succeed('check', '--tables', 'generated.ts');
    await app.diff(albums("a: t.text().comment('New').unique(), b: t.text()"));
    await app.arrive();
    await app.succeed('rollback');
    await app.succeed('check', '--tables', 'generated.ts');
  });
});

test('diff starts from nothing where a SQLite file does not exist, and creates none', async () => {
  const app = project({ 'tables.ts': albums('name: t.text()') }, { DATABASE_URL: 'sqlite:app.db' });
  expect(await app.relset('diff', 'start', '--tables', 'tables.ts')).toMatchObject({ code: 0 });
  expect((await app.relset('diff', 'again', '--tables', 'tables.ts')).stderr).toContain('pending');
  expect((await app.relset('check', '--tables', 'tables.ts')).stderr).toContain(
    'There is no SQLite database',
  );
  expect((await app.relset('diff', 'x', '--tables', 'tables.ts', '--online')).stderr).toContain(
    'Leave out --online',
  );
  expect(existsSync(app.path('app.db'))).toBe(false);
  expect(await app.relset('migrate')).toMatchObject({ code: 0 });
  expect(await app.relset('check', '--tables', 'tables.ts')).toMatchObject({ code: 0 });
});
