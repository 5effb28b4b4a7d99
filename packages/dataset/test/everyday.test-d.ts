import type { AnyFacts, Database, Dataset, DatasetWith, OffsetPage, Page } from '@relset/dataset';
import {
  alias,
  and,
  col,
  defaultValue,
  delay,
  type Filter,
  gt,
  ilike,
  type InsertOf,
  not,
  optional,
  or,
  type RowOf,
  type Source,
  t,
  table,
  type UpdateOf,
} from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const db: Database;
declare const query: { name?: string; ids?: number[] };
const users = table('users', {
  id: t.id(),
  tenantId: t.integer(),
  name: t.text(),
  nick: t.text().nullable(),
  hash: t.text().hidden().unique(),
  token: t.uuid().defaultFn(() => crypto.randomUUID()),
  upper: t.text().generated(col('name')),
});
const teams = table('teams', { id: t.id(), title: t.text(), lead: t.integer().nullable() });
type User = { id: number; tenantId: number; name: string; nick: string | null; token: string; upper: string };
type Team = { id: number; title: string; lead: number | null };
const ds = db.from(users);
const all = db.from(teams);

// Hidden columns
expectTypeOf<RowOf<typeof users>>().toEqualTypeOf<User>();
expectTypeOf(await ds.where({ hash: 'x' }).order('hash').all()).toEqualTypeOf<User[]>();
expectTypeOf(await ds.insert({ tenantId: 1, name: 'a', hash: 'x' })).toEqualTypeOf<User>();
expectTypeOf(await db.from(alias(users, 'u')).fromSelf().all()).toEqualTypeOf<User[]>();
expectTypeOf(await all.join(users, { id: teams.lead }).select(users).all()).toEqualTypeOf<User[]>();
expectTypeOf((await ds.selectAppend('hash').firstOrThrow()).hash).toEqualTypeOf<string>();
expectTypeOf(await ds.select('id', 'hash').all()).toEqualTypeOf<{ id: number; hash: string }[]>();
expectTypeOf(await ds.pluck('hash')).toEqualTypeOf<string[]>();
// @ts-expect-error a hidden column is still required
void ds.insert({ tenantId: 1, name: 'a' });

// The values of writes
expectTypeOf<InsertOf<typeof users>>().toEqualTypeOf<{
  tenantId: number;
  name: string;
  hash: string;
  id?: number | undefined;
  nick?: string | null | undefined;
  token?: string | undefined;
}>();
expectTypeOf<keyof UpdateOf<typeof users>>().toEqualTypeOf<
  'id' | 'tenantId' | 'name' | 'nick' | 'hash' | 'token'
>();
void ((row: InsertOf<typeof users>, changes: UpdateOf<typeof users>) => [ds.insert(row), ds.update(changes)]);
void ds.update({ name: query.name, nick: defaultValue() });
expectTypeOf(await ds.updateMany([{ id: 1, name: 'a' }], { key: ['id'] })).toEqualTypeOf<number>();
// @ts-expect-error no such key
void ds.updateMany([], { key: 'nmae' });
// @ts-expect-error the function gives the wrong type
t.integer().defaultFn(() => 'a');

// Filters
ds.where({
  name: optional(query.name),
  id: optional(query.ids),
  tenantId: optional(gt(1)),
  nick: optional(null),
});
// @ts-expect-error a wrong value
ds.where({ id: optional(query.name) });
ds.where(or({ name: 'a' }, and({ id: [1] }, not({ nick: null }), users.id.gt(1))));
ds.where(or(...['name', 'nick'].map((column) => ({ [column]: ilike('a') }))));
ds.join(teams, or({ lead: users.id }, { name: 'a' }));
let condition = or({ anything: 1 });
if (query.name) if (query.name) condition = users.id.gt(1);
ds.where(condition);
// @ts-expect-error a misspelt column
ds.where(or({ nmae: 'a' }, { id: 1 }));
// @ts-expect-error a misspelt column beside a right one
ds.exclude(and({ id: 1, nmae: 'a' }));
// @ts-expect-error a wrong value
ds.where(or({ id: 'a' }));
// @ts-expect-error however deep
ds.where(or({ id: 1 }, and(not({ nmae: 'a' }))));

// when, selectExcept and union
expectTypeOf(all.when(query.name, (each, title) => each.where({ title }))).toEqualTypeOf<typeof all>();
expectTypeOf(
  await all.when(query.name, (each) => each.join(users, { id: teams.lead }).where({ name: 'a' })).all(),
).toEqualTypeOf<Team[]>();
expectTypeOf(
  (await all.when(query.name, (each) => each.selectAppend({ n: teams.id })).firstOrThrow()).n,
).toEqualTypeOf<number | undefined>();
expectTypeOf(
  (await all.when(query.name, (each) => each.rightJoin(users, { id: teams.lead })).firstOrThrow()).id,
).toEqualTypeOf<number | null>();
// @ts-expect-error the result of a write would be a count or rows
all.when(query.name, (each) => each.returning());
expectTypeOf(await all.selectExcept('lead').all()).toEqualTypeOf<{ id: number; title: string }[]>();
expectTypeOf(
  await all
    .select('id')
    .union(all.select({ id: 'lead' }))
    .all(),
).toEqualTypeOf<{ id: number | null }[]>();
expectTypeOf(await all.select('id', 'title').union(all.select('title', 'lead')).all()).toEqualTypeOf<
  { id: number | null; title: string }[]
>();
expectTypeOf(await all.union(all).all()).toEqualTypeOf<Team[]>();

// Helpers for any dataset
function pageOf<D extends DatasetWith>(dataset: D, page: number) {
  return dataset.offsetPage({ page, size: 20 });
}
function after<S, Result, Added, F extends AnyFacts>(dataset: Dataset<S, Result, Added, F>, cursor?: string) {
  return dataset.page({ size: 20, after: cursor });
}
function ofTenant<D extends DatasetWith<{ tenantId: number }>>(dataset: D, tenantId: number) {
  return dataset.where({ tenantId });
}
expectTypeOf(await pageOf(all.select('title'), 1)).toEqualTypeOf<OffsetPage<{ title: string }>>();
expectTypeOf(await after(ds)).toEqualTypeOf<Page<User>>();
expectTypeOf(ofTenant(ds, 1)).toEqualTypeOf<typeof ds>();
// @ts-expect-error teams have no tenant
ofTenant(all, 1);

// Generic code that knows nothing of hidden columns
export function rowsOf<R, Name extends string, Optional>(
  source: Source<R, Name, Optional>,
  a: Filter<R>,
  b: Filter<R>,
): Promise<R[]> {
  const rows = db.from(source).where(or(a, b));
  return rows.union(rows).all();
}
export function idOf<T extends Source<{ id: number }>>(row: RowOf<T>): number {
  return row.id;
}
export function findIn<T extends Source>(source: T, id: number): Promise<RowOf<T> | null> {
  return db.from(source).where(and({ id })).first();
}
export function firstTwo<R extends { id: number }>(source: Source<R>): Promise<R[]> {
  return db
    .from(source)
    .where(or({ id: 1 }, not({ id: gt(2) })))
    .all();
}

// A delayed function's parameter is the dataset, unless it is optional.
void ds.where({ id: delay((id = 3) => id) });
void ds.where({ name: delay((running: typeof ds) => running.unfiltered().toSql().text) });
void ds.where({ id: optional(gt(query.ids?.[0])) });
