import { dialectOf } from '@relset/dataset/plugin';
import { schema } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { quoteName } from '@relset/sql-ast/plugin';
import { eachDatabase, KINDS } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anywhere } from '../migrations/support.js';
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
// MySQL allows no name with an emoji, or with a blank at an end.
const isName = (each: string) => !KINDS.includes('mysql') || !/😀|^[ \n\t\r]|[ \n\t]$/u.test(each);
const texts = (count: number, of = text.filter(isName)) =>
  fc.uniqueArray(of, { minLength: count, maxLength: count });

eachDatabase('a dump', (target) => {
  test('keeps any name and any value as data', async () => {
    const db = target.connect().use(schema());
    const postgres = target.kind === 'postgres';
    const mysql = target.kind === 'mysql';
    const name = (name: string) => quoteName(dialectOf(db), name);
    const value = (value: string) => dialectOf(db).literal(value);
    // One schema holds all the samples, so that their names also meet each other.
    const samples = fc.sample(fc.tuple(texts(2), texts(2, text)), { seed: 2031, numRuns: 20 });
    const relations = fc.sample(texts(samples.length * 5), { seed: 309, numRuns: 1 })[0]!;
    const tables: string[] = [];
    for (const [i, [columns, values]] of samples.entries()) {
      const [table, index, view, type, key] = relations.slice(i * 5).map(name);
      const [a, b] = columns.map(name);
      const [x, y] = values.map(value);
      tables.push(relations[i * 5]!);
      if (postgres) await db.run(`create type ${type} as enum (${x}, ${y})`);
      await db.run(
        mysql
          ? `
        create table ${table} (${a} varchar(99) not null default ${x} primary key comment ${value(columns[0]!)},
          ${b} text default (${y}), up varchar(99), constraint ${key} foreign key (up) references ${table} (${a}),
          constraint ${index} check (${a} <> ${y}), index ${index} ((concat(${a}, ${x})), ${b}(9)));
        create view ${view} as select ${x} as ${b} from ${table}`
          : `
        create table ${table} (${a} text not null default ${x} constraint ${key} primary key references ${table},
          ${b} ${postgres ? type : 'text'} default ${y}, constraint ${index} check (${a} <> ${y}));
        create index ${index} on ${table} ((${a} || ${x}), ${b}) where ${a} <> ${y};
        create view ${view} as select ${x} as ${b} from ${table}`,
      );
      if (postgres) await db.run(`comment on column ${table}.${a} is ${x}; comment on view ${view} is ${y}`);
    }

    const { copy, warnings } = await copyByDump(target, db);
    expect(warnings).toEqual([]);
    await copy.run('drop table relset_migrations');
    expect(anywhere(await copy.use(schema()).describeSchema())).toEqual(anywhere(await db.describeSchema()));
    for (const [i, [columns, values]] of samples.entries()) {
      await copy.run(`insert into ${name(tables[i]!)} ${mysql ? 'values ()' : 'default values'}`);
      const rows = await copy.query(sql`select * from ${sql.id(tables[i]!)}`).all();
      expect(columns.map((column) => rows[0]![column])).toEqual(values);
    }
  });
});
