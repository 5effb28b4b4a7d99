export const MODELS = 100;
export const QUERIES = 300;

const COLUMN_TYPES = [
  't.text()',
  't.integer().default(0)',
  't.boolean()',
  't.timestamp().nullable()',
  't.decimal({ precision: 10, scale: 2 })',
  't.bigint()',
  't.text().nullable()',
  't.date()',
  't.real()',
  't.uuid()',
  "t.enum(['new', 'open', 'done'])",
  't.json<{ note: string }>().nullable()',
  't.array(t.text())',
  't.integer()',
  't.bytes().nullable()',
  't.text().unique()',
];

const PREAMBLE = `
import { sqlite } from '@relset/adapter-sqlite';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { schema } from '@relset/schema';
import { count, gt, t, table } from '@relset/sql-ast';

const db = connect(sqlite()).use(schema());

// Unlike an annotation, this refuses \`any\`, which would be cheap.
declare function is<Wanted>(): <Given extends Wanted>(value: Given, ...any: 0 extends 1 & Given ? [never] : []) => void;
`;

const around = (index: number): number => (index + MODELS) % MODELS;

/** Each model has column names of its own, so the compiler can reuse no row type. */
const column = (model: number, position: number): string => `m${around(model)}c${position}`;

/** The models form a ring: each belongs to the one before it, and has many of the one after it. */
function modelSource(i: number): string {
  const columns = COLUMN_TYPES.map((type, position) => `${column(i, position)}: ${type}`);
  return `
export const table${i} = table('table${i}', {
  id: t.id(), name: t.text(), parentId: t.integer(), ownerId: t.integer().nullable(),
  ${columns.join(', ')},
});
export class Model${i} extends model(db, table${i}).use(associations()) {
  get associations() {
    return {
      parent: manyToOne(Model${around(i - 1)}, { key: 'parentId' }),
      owner: manyToOne(Model${around(i + 37)}, { key: 'ownerId' }),
      children: oneToMany(Model${around(i + 1)}, { key: 'parentId', order: ['name'] }),
    };
  }
}`;
}

/** The kinds of query, each of which uses its result. */
const KINDS: readonly ((i: number) => string)[] = [
  (i) => `
  const rows = await Model${i}.query().where({ name: 'a', ${column(i, 1)}: gt(1) }).order('name').limit(10).all();
  is<Date | null>()(rows[0].${column(i, 3)});`,
  (i) => `
  const rows = await Model${i}.query().eager({ children: { children: { children: true } }, owner: true }).all();
  is<bigint>()(rows[0].children[0].children[0].children[0].${column(i + 3, 5)});`,
  (i) => `
  const row = await db.from(table${i})
    .leftJoin(table${around(i - 1)}, table${around(i - 1)}.id.eq(table${i}.parentId))
    .where(table${i}.name.like('A%'))
    .select('${column(i, 0)}', { parent: table${around(i - 1)}.name })
    .firstOrThrow();
  is<string | null>()(row.parent);`,
  (i) => `
  const row = await Model${i}.query()
    .where({ id: [1, 2] })
    .eager({ children: (ds) => ds.where({ ${column(i + 1, 2)}: true }).limit(3).eager({ owner: { parent: true } }) })
    .firstOrThrow();
  is<string | undefined>()(row.children[0].owner?.parent?.${column(i + 37, 0)});`,
  (i) => `
  const row = await Model${i}.findOrThrow(1);
  await row.update({ ${column(i, 10)}: 'done' });
  is<number>()((await row.load('children'))[0].${column(i + 1, 8)});`,
  (i) => `
  const rows = await db.from(table${i}).group('parentId').select('parentId', { n: count() }).all();
  is<number>()(rows[0].n);`,
];

/** A large application, as one module. Each model has three queries, of different kinds. */
export function applicationSource(): string {
  const models = Array.from({ length: MODELS }, (_, i) => modelSource(i));
  const queries = Array.from({ length: QUERIES }, (_, n) => {
    const body = KINDS[n % KINDS.length]!(Math.floor((n * MODELS) / QUERIES));
    return `export async function query${n}() {${body}\n}`;
  });
  return [PREAMBLE, ...models, ...queries].join('\n');
}
