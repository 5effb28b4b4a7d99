import { schema } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyByDump } from './support.js';

const PIECES = [
  ...[
    '"',
    "'",
    '`',
    '\\',
    '${x}',
    '*/',
    '/*',
    '--',
    '//',
    ';',
    '.',
    '?',
    '$1',
    '$$',
    '\n',
    '\r\n',
    '\t',
    ' ',
  ],
  ...[
    '\u2028',
    '\u202e',
    '\ufeff',
    '__proto__',
    'constructor',
    'class',
    'sql',
    'c',
    'db',
    'A',
    '7',
    'é',
    '表',
    '😀',
  ],
];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join(''));
const texts = (count: number) => fc.uniqueArray(text, { minLength: count, maxLength: count });

eachDatabase('a dump', (target) => {
  test('keeps any name and any value as data', async () => {
    const db = target.connect().use(schema());
    const postgres = target.kind === 'postgres';
    const name = (name: string) => `"${name.replaceAll('"', '""')}"`;
    const value = (value: string) => `'${value.replaceAll("'", "''")}'`;
    // One schema holds all the samples, so that their names also meet each other.
    const samples = fc.sample(fc.tuple(texts(2), texts(2)), { seed: 2031, numRuns: 20 });
    const relations = fc.sample(texts(samples.length * 5), { seed: 309, numRuns: 1 })[0]!;
    const tables: string[] = [];
    for (const [i, [columns, values]] of samples.entries()) {
      const [table, index, view, type, key] = relations.slice(i * 5).map(name);
      const [a, b] = columns.map(name);
      const [x, y] = values.map(value);
      tables.push(relations[i * 5]!);
      if (postgres) await db.run(`create type ${type} as enum (${x}, ${y})`);
      await db.run(`
        create table ${table} (${a} text not null default ${x} constraint ${key} primary key references ${table},
          ${b} ${postgres ? type : 'text'} default ${y}, constraint ${index} check (${a} <> ${y}));
        create index ${index} on ${table} ((${a} || ${x}), ${b}) where ${a} <> ${y};
        create view ${view} as select ${x} as ${b} from ${table}`);
      if (postgres) await db.run(`comment on column ${table}.${a} is ${x}; comment on view ${view} is ${y}`);
    }

    const { copy, warnings } = await copyByDump(target, db);
    expect(warnings).toEqual([]);
    await copy.run('drop table relset_migrations');
    expect(await copy.use(schema()).describeSchema()).toEqual(await db.describeSchema());
    for (const [i, [columns, values]] of samples.entries()) {
      const rows = await copy.query(sql`insert into ${sql.id(tables[i]!)} default values returning *`).all();
      expect(columns.map((column) => rows[0]![column])).toEqual(values);
    }
  });
});
