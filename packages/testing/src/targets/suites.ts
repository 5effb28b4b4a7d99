import { afterAll, afterEach, beforeEach, describe, type TestContext } from 'vitest';
import { chosenAdapter } from '../adapters/chosen.js';
import { postgresBackend, sqliteBackend, type Backend } from './backend.js';
import { mysqlBackend } from './mysql.js';
import { ManagedTarget, type Target } from './target.js';

const BACKENDS = { postgres: postgresBackend, sqlite: sqliteBackend, mysql: mysqlBackend };

/** The kinds of database that this run is for. */
export const KINDS: readonly Target['kind'][] = chosenAdapter
  ? [chosenAdapter.backend.kind]
  : process.env.RELSET_POSTGRES_VERSION
    ? ['postgres']
    : ['postgres', 'sqlite'];

/** An empty PostgreSQL database for each test of the enclosing `describe` or file. */
export function postgresTarget(): Target {
  return targetLike(postgresBackend);
}

/** A new SQLite file for each test of the enclosing `describe` or file. */
export function sqliteTarget(): Target {
  return targetLike(sqliteBackend);
}

/** An empty MySQL database for each test of the enclosing `describe` or file. */
export function mysqlTarget(): Target {
  return targetLike(mysqlBackend);
}

/**
 * Declares the same tests once for PostgreSQL and once for SQLite. `pnpm test:postgres` leaves SQLite out, and
 * `pnpm test:adapters` puts another adapter, such as MySQL's, in the place of both.
 */
export function eachDatabase(title: string, declareTests: (target: Target) => void): void {
  for (const kind of KINDS) describe(`${title} (${kind})`, () => declareTests(targetOf(kind)));
}

/** A real database of this kind in every run, such as the second database of a test that needs two. */
export function targetOf(kind: Target['kind']): Target {
  return suiteTarget(chosenAdapter?.backend.kind === kind ? chosenAdapter.backend : BACKENDS[kind]);
}

/** An empty database of a backend for each test of the enclosing `describe` or file. */
export function suiteTarget(backend: Backend): Target {
  const target = new ManagedTarget(backend);
  beforeEach(() => target.beginTest());
  afterEach(() => target.endTest());
  afterAll(() => target.remove());
  return target;
}

function targetLike(usual: Backend): Target {
  const backend = chosenAdapter?.backend ?? usual;
  return backend.kind === usual.kind ? suiteTarget(backend) : absentTarget(usual.kind);
}

/** Stands for the kind that this run leaves out. A file may hold both kinds, so only a test that uses it is skipped. */
function absentTarget(kind: Target['kind']): Target {
  let context: TestContext;
  beforeEach((current) => void (context = current));
  const skip = (): never => context.skip(`This run leaves ${kind} out.`);
  return {
    kind,
    get url() {
      return skip();
    },
    log: [],
    adapter: skip,
    connect: skip,
    another: skip,
  };
}
