import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { typeErrors } from '../compiler.js';
import { project } from '../support.js';

const target = postgresTarget();

const HOTEL = `create extension btree_gist;
  create table owners (id serial primary key);
  create table rooms (id integer, during daterange, primary key (id, during without overlaps));
  create table stays (id serial primary key, room integer, during daterange, guests integer,
    owner_id integer references owners on delete cascade not enforced, name text constraint has_name not null,
    beds integer generated always as (guests / 2) virtual, check (guests > 0) not enforced,
    foreign key (room, period during) references rooms);
  alter table stays add constraint has_guests not null guests not valid`;

test('generate warns of what a definition cannot state, and makes no association of periods', async () => {
  await target.connect().run(HOTEL);
  const db = `import type { Database } from '@relset/dataset'; export declare const db: Database;`;
  const { relset, read, path } = project({ 'db.ts': db }, { DATABASE_URL: target.url });
  const { code, stderr } = await relset('generate', '--models', '--out', 'schema.ts');
  expect(code).toBe(0);
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringContaining('rooms_pkey on rooms is written without its WITHOUT OVERLAPS'),
    expect.stringContaining('stays_guests_check on stays is left out, since it has NOT ENFORCED'),
    expect.stringContaining('stays_owner_id_fkey on stays is written without its NOT ENFORCED'),
    expect.stringContaining('stays_room_during_fkey on stays is left out, since it has PERIOD'),
  ]);
  const source = read('schema.ts');
  expect(source).toContain('guests: t.integer().nullable(),');
  expect(source).toContain('generated(sql`guests / 2`, { stored: false })');
  expect(source.match(/manyToOne\(\w+/g)).toEqual(['manyToOne(Owner']);
  expect(typeErrors(path('schema.ts'))).toEqual([]);
});
