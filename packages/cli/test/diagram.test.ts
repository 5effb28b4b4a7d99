import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { project, urlOf } from './support.js';

eachDatabase('diagram', (target) => {
  test('shows columns, keys and cardinalities, and keeps awkward names inside their quotes', async () => {
    await target.connect().run(`
      create table users (id integer not null primary key, email text unique, boss integer references users);
      create table profiles (id integer not null primary key references users, "2nd ""name""" numeric(4,1), pk text);
      create table "a""b" (owner integer not null references users);
      create table "a%b" (n integer);`);
    const { stdout } = await project().relset('diagram', '--url', urlOf(target));
    expect(stdout.replace(/INTEGER|TEXT/g, (type) => type.toLowerCase())).toBe(`erDiagram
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
