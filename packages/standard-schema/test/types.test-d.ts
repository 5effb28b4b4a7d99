import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { col, type InsertOf, t, table, type UpdateOf } from '@relset/sql-ast';
import { insertSchema, updateSchema } from '@relset/standard-schema';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { expectTypeOf } from 'vitest';

type Input<S extends StandardSchemaV1> = StandardSchemaV1.InferInput<S>;
type Output<S extends StandardSchemaV1> = StandardSchemaV1.InferOutput<S>;

const users = table('users', {
  id: t.id(),
  name: t.text(),
  role: t.enum(['admin', 'guest']).default('guest'),
  passwordHash: t.text().hidden(),
  visits: t.bigint(),
  seen: t.array(t.timestamp()),
  bornAt: t.timestamp().nullable(),
  photo: t.bytes(),
  spot: t.json<[number, number]>(),
  upper: t.text().generated(col('name')),
});
const db = connect(sqlite());
class User extends model(db, users).scopes({ named: (ds) => ds.order('name') }) {}

const whole = insertSchema(users);
const changes = updateSchema(users);
whole satisfies StandardSchemaV1 & StandardJSONSchemaV1;
expectTypeOf<Output<typeof whole>>().toEqualTypeOf<InsertOf<typeof users>>();
expectTypeOf<Output<typeof changes>>().toEqualTypeOf<UpdateOf<typeof users>>();
expectTypeOf(insertSchema(User)).toEqualTypeOf(whole);

const result = whole['~standard'].validate({});
if (!result.issues) await Promise.all([db.from(users).insert(result.value), User.create(result.value)]);
const changed = changes['~standard'].validate({});
if (!changed.issues)
  await Promise.all([db.from(users).update(changed.value), new User().update(changed.value)]);

const picked = insertSchema(User, {
  pick: ['passwordHash', 'visits', 'seen', 'photo', 'spot', 'id'],
  omit: ['id'],
});
expectTypeOf<Output<typeof picked>>().toEqualTypeOf<{
  passwordHash: string;
  visits: bigint;
  seen: Date[];
  photo: Buffer;
  spot: [number, number];
}>();
expectTypeOf<Input<typeof picked>>().toEqualTypeOf<{
  passwordHash: string;
  visits: bigint | string | number;
  seen: (Date | string)[];
  photo: Uint8Array | string;
  spot: [number, number];
}>();

const rest = updateSchema(users, {
  omit: ['id', 'passwordHash', 'visits', 'seen', 'photo', 'spot', 'upper'],
});
expectTypeOf<keyof Output<typeof rest>>().toEqualTypeOf<'name' | 'role' | 'bornAt'>();
({ bornAt: '2031-03-09T14:30:00Z' }) satisfies Input<typeof rest>;
// @ts-expect-error There is no such role.
({ role: 'owner' }) satisfies Input<typeof rest>;

const form = insertSchema(users, { pick: ['visits'], form: true });
expectTypeOf<Output<typeof form>>().toEqualTypeOf<{ visits: bigint }>();
expectTypeOf(form.parse({})).toEqualTypeOf<{ visits: bigint }>();
new FormData() satisfies Input<typeof form>;

// @ts-expect-error There is no such column.
insertSchema(users, { pick: ['nane'] });
// @ts-expect-error There is no such column.
updateSchema(users, { omit: ['nane'] });
// @ts-expect-error The database generates it.
insertSchema(users, { pick: ['upper'] });
// @ts-expect-error A name has no columns.
insertSchema('users');
