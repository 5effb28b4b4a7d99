import { afterAll, afterEach, beforeEach, describe, type TestContext } from 'vitest';
import { chosenAdapter } from '../adapters/chosen.js';
import { postgresBackend, sqliteBackend, type Backend } from './backend.js';
import { ManagedTarget, type Target } from './target.js';

/** An empty PostgreSQL database for each test of the enclosing `describe` or file. */
export function postgresTarget(): Target {
  return targetLike(postgresBackend);
}

/** A new SQLite file for each test of the enclosing `describe` or file. */
export function sqliteTarget(): Target {
  return targetLike(sqliteBackend);
}

/**
 * Declares the same tests once for PostgreSQL and once for SQLite. `pnpm test:postgres` and `pnpm test:adapters` each
 * leave one of them out.
 */
export function eachDatabase(title: string, declareTests: (target: Target) => void): void {
  const usual = process.env.RELSET_POSTGRES_VERSION ? [postgresBackend] : [postgresBackend, sqliteBackend];
  for (const backend of chosenAdapter ? [chosenAdapter.backend] : usual) {
    describe(`${title} (${backend.kind})`, () => declareTests(suiteTarget(backend)));
  }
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
