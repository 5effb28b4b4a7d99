import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { project, urlOf } from './support.js';

const SPELLINGS = {
  INTEGER: 'integer',
  int: 'integer',
  TEXT: 'text',
  'varchar(255)': 'text',
  decimal: 'numeric',
};

eachDatabase('diagram', (target) => {
  test('shows columns, keys and cardinalities, and keeps awkward names inside their quotes', async () => {
    const script = `
      create table users (id integer not null primary key, email text unique, boss integer references users);
      create table profiles (id integer not null primary key references users, "2nd ~name~" numeric(4,1), pk text);
      create table "a~b" (owner integer not null references users);
      create table "a%b" (n integer);`;
    await target
      .connect()
      .run(portableSql(target, script).replaceAll('~', target.kind === 'mysql' ? '"' : '""'));
    const { stdout } = await project().relset('diagram', '--url', urlOf(target));
    expect(stdout.replace(/INTEGER|TEXT|\bint\b|varchar\(255\)|decimal/g, (type) => SPELLINGS[type]))
      .toBe(`erDiagram
  "a_b" {
    integer owner FK
  }
  "a_b (2)" {
    integer n
  }
  "profiles" {
    integer id PK, FK
    numeric(4_1) _2nd_name_ "2nd _name_"
    text _pk "pk"
  }
  "users" {
    integer id PK
    text email UK
    integer boss FK
  }
  "users" ||..o{ "a_b" : "owner"
  "users" ||--o| "profiles" : "id"
  "users" |o..o{ "users" : "boss"
`);
  });
});
