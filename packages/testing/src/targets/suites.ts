import { afterAll, afterEach, beforeEach, describe } from 'vitest';
import { postgresBackend, sqliteBackend, type Backend } from './backend.js';
import { ManagedTarget, type Target } from './target.js';

/** An empty PostgreSQL database for each test of the enclosing `describe` or file. */
export function postgresTarget(): Target {
  return suiteTarget(postgresBackend);
}

/** A new SQLite file for each test of the enclosing `describe` or file. */
export function sqliteTarget(): Target {
  return suiteTarget(sqliteBackend);
}

/** Declares the same tests once for PostgreSQL and once for SQLite, which `pnpm test:postgres` leaves out. */
export function eachDatabase(title: string, declareTests: (target: Target) => void): void {
  const backends = process.env.RELSET_POSTGRES_VERSION ? [postgresBackend] : [postgresBackend, sqliteBackend];
  for (const backend of backends) {
    describe(`${title} (${backend.kind})`, () => declareTests(suiteTarget(backend)));
  }
}

function suiteTarget(backend: Backend): Target {
  const target = new ManagedTarget(backend);
  beforeEach(() => target.beginTest());
  afterEach(() => target.endTest());
  afterAll(() => target.remove());
  return target;
}
