const BOTH = ['postgres', 'sqlite'];
const ALL = [...BOTH, 'mysql'];
const LOADERS = ['eager', 'eagerGraph', 'combine'];

/** Relset's ways to run a query, each with every loader. */
const BUILT = 'best loader';
const PREPARED = 'best with prepare';
const PIPELINED = 'best with the pipeline';

const relset = (group, suffix, on, options) =>
  LOADERS.map((loader) => ({
    name: `Relset ${loader}${suffix}`,
    module: 'relset',
    group,
    on,
    options: { loader, ...options },
  }));

export const CONTENDERS = [
  ...relset(BUILT, '', ALL),
  ...relset(PREPARED, ', prepared', ALL, { prepared: true }),
  ...relset(PIPELINED, ', prepared, pipeline', ['postgres'], { prepared: true, pipeline: true }),
  { name: 'Drizzle', module: 'drizzle', on: ALL },
  { name: 'Drizzle, prepared', module: 'drizzle', on: ALL, options: { prepared: true } },
  { name: 'Prisma', module: 'prisma', on: BOTH },
  { name: 'postgres.js', module: 'drivers', on: ['postgres'] },
  { name: 'better-sqlite3', module: 'drivers', on: ['sqlite'] },
];

export const WORK = [
  { name: 'mix32', title: 'mix, 32 at once', table: 'mix', parallel: 32, first: true },
  { name: 'mix', title: 'mix', table: 'mix' },
  { name: 'withParent', title: 'row with its parent', table: 'mix' },
  {
    name: 'order',
    title: 'order, 6 lines, their products',
    shortTitle: 'order, lines, products',
    table: 'mix',
  },
];

const everywhere = (self, other, limits) =>
  BOTH.flatMap((database) =>
    WORK.map(({ name }) => ({ id: `${database}/${name}`, self, other, limit: limits[database] ?? limits })),
  );

export const TARGETS = [
  ...LOADERS.flatMap((loader) => everywhere(`Relset ${loader}`, 'Drizzle', 0.75)),
  ...everywhere(BUILT, 'Drizzle, prepared', 1.15),
  ...everywhere(PREPARED, 'Drizzle, prepared', { postgres: 0.9, sqlite: 1 }),
  { id: 'postgres/mix32', self: PIPELINED, other: 'postgres.js', limit: 1.25 },
  ...WORK.map(({ name }) => ({ id: `mysql/${name}`, self: BUILT, other: 'Drizzle', limit: 0.75 })),
];
