import * as mix from './mix/plan.mjs';

const BOTH = ['postgres', 'sqlite'];

/** The path of a built checkout of an earlier version, to compare with. */
const BASELINE = process.env.BENCH_BASELINE;

const ORM = 'the fastest unprepared ORM';

/** Each runs in its own process. A target that names a `group` means its fastest member. */
const CONTENDERS = [
  { name: 'Relset', module: 'relset', on: BOTH, options: { statementCache: true } },
  { name: 'Relset, no statement cache', module: 'relset', on: ['postgres'] },
  { name: 'Relset, memory cache', module: 'relset-cached', on: ['postgres'], options: { store: 'memory' } },
  { name: 'Relset, Redis cache', module: 'relset-cached', on: ['postgres'], options: { store: 'redis' } },
  { name: 'Relset', module: 'relset-instants', on: BOTH },
  {
    name: 'Relset, baseline',
    module: 'relset-instants',
    on: BASELINE ? BOTH : [],
    options: { checkout: BASELINE },
  },
  { name: 'Kysely', module: 'kysely', on: BOTH, group: ORM },
  { name: 'Drizzle', module: 'drizzle', on: BOTH, group: ORM },
  { name: 'Drizzle, prepared', module: 'drizzle', on: BOTH, options: { prepared: true } },
  { name: 'Objection', module: 'objection', on: BOTH, group: ORM },
  // Sequelize cannot run on better-sqlite3.
  { name: 'Sequelize', module: 'sequelize', on: ['postgres'], group: ORM },
  { name: 'pg', module: 'drivers', on: ['postgres'], options: { driver: 'pg' } },
  { name: 'postgres.js', module: 'drivers', on: ['postgres'], options: { driver: 'postgres' } },
  { name: 'better-sqlite3', module: 'drivers', on: ['sqlite'], options: { driver: 'better-sqlite3' } },
  { name: 'ioredis GET', module: 'ioredis', on: ['postgres'] },
];

/** A variant is the same work done another way, which a contender offers as `name:variant`. */
const WORK = [
  { name: 'byKey', title: 'by key', table: 'reads' },
  { name: 'concurrent', title: 'by key, 32 at once', table: 'reads', parallel: 32 },
  { name: 'page', title: 'page of 50', table: 'reads' },
  { name: 'all', title: '3,503 rows', table: 'reads', variants: ['instances'], memory: 'retained' },
  { name: 'instants', title: '3,503 timestamps', table: 'reads' },
  { name: 'tree', title: '3 levels, 1,996 leaves', table: 'reads' },
  { name: 'compile', title: 'build and compile', table: 'reads' },
  ...[1, 2, 3, 4].map((n) => ({ name: `nested${n}`, title: `nested, ${n} deep`, table: 'bulk' })),
  { name: 'selfNested', title: 'self-nested', table: 'bulk' },
  {
    name: 'insert',
    title: 'insert 100,000',
    table: 'bulk',
    rounds: 7,
    variants: ['tenth'],
    memory: 'allocated',
  },
  { name: 'update', title: 'update 10,000', table: 'bulk', rounds: 11, variants: ['loop'] },
  ...['eager', 'eagerGraph', 'combine'].map((name) => ({
    name,
    title: name,
    variants: ['tenth'],
    memory: 'allocated',
  })),
];

const against = (database, names, other, limit) =>
  names.map((name) => ({ id: `${database}/${name}`, other, limit }));
const NESTED = ['nested1', 'nested2', 'nested3', 'nested4', 'selfNested'];
const own = (name, variant, limits) =>
  BOTH.flatMap((database) =>
    Object.entries(limits).map(([unit, limit]) => ({ id: `${database}/${name}`, unit, limit, ...variant })),
  );

/** The greatest ratio of `self`, by default Relset, to `other`. */
export const TARGETS = [
  ...against('postgres', ['byKey', 'concurrent', 'all', 'tree'], ORM, 0.5),
  ...against('postgres', ['byKey', 'concurrent', 'all', 'tree'], 'Drizzle, prepared', 0.85),
  ...against('postgres', ['page'], ORM, 0.7),
  ...against('postgres', ['byKey', 'page', 'all'], 'postgres.js', 1.3),
  ...against('sqlite', ['byKey'], ORM, 0.6),
  ...against('sqlite', ['all'], ORM, 0.8),
  ...(BASELINE ? BOTH : []).flatMap((database) => against(database, ['instants'], 'Relset, baseline', 1.1)),
  ...against('postgres', ['compile'], 'Drizzle', 1),
  ...own('all', { self: 'Relset (instances)', other: 'Relset' }, { time: 1.2, memory: 1.5 }),
  ...BOTH.flatMap((database) => against(database, ['insert'], ORM, 0.5)),
  ...own('update', { other: 'Relset (loop)' }, { time: 0.2 }),
  ...BOTH.flatMap((database) => against(database, NESTED, ORM, 1)),
  { id: 'postgres/byKey', self: 'Relset, Redis cache', other: 'ioredis GET', limit: 1.5 },
  { id: 'postgres/byKey', self: 'Relset, memory cache', other: 'Relset', limit: 0.15 },
  ...['eager', 'eagerGraph', 'combine', 'insert'].flatMap((name) =>
    own(name, { other: 'Relset (tenth)' }, { time: 12, memory: 12 }),
  ),
  ...mix.TARGETS,
];

export const MIX = { folder: 'mix/contenders', contenders: mix.CONTENDERS, work: mix.WORK };

/** The contenders of a suite are modules in its folder, and run only while its work is measured. */
export const SUITES = [{ folder: 'contenders', contenders: CONTENDERS, work: WORK }, MIX];
