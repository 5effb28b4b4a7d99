import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createMysqlDatabase, startMysql, startPostgres, startRedis } from '@relset/testing';
import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from 'vitest';

export const FOLDER = fileURLToPath(new URL('..', import.meta.url));

/** Gives the enclosing suite an empty database, and the variables that lead to it. */
export function environment(kind) {
  const env = {};
  const cleanUps = [];
  beforeAll(async () => {
    if (kind === 'SQLite') {
      const folder = await mkdtemp(join(tmpdir(), 'relset-blog-'));
      cleanUps.push(() => rm(folder, { recursive: true }));
      Object.assign(env, { DATABASE_URL: `sqlite:${join(folder, 'blog.db')}`, REDIS_URL: '' });
      return;
    }
    if (kind === 'MySQL') {
      const server = await startMysql();
      cleanUps.push(() => server.stop());
      Object.assign(env, { DATABASE_URL: await createMysqlDatabase(server.url), REDIS_URL: '' });
      return;
    }
    for (const [name, start] of Object.entries({ DATABASE_URL: startPostgres, REDIS_URL: startRedis })) {
      const server = await start();
      cleanUps.push(() => server.stop());
      env[name] = server.url;
    }
  });
  afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));
  return env;
}

/** A function that sends a request, such as `GET /posts`, and gives the answer's status and body. */
export function client(origin) {
  return async (line, body) => {
    const [method, path] = line.split(' ');
    const response = await fetch(origin + path, {
      method,
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, body: text ? JSON.parse(text) : undefined };
  };
}

/** Serves the API in this process, on fresh tables for each test. A request with an N+1 query fails its test. */
export function runningApi(env) {
  const api = { duplicates: [] };
  const watched = [];
  let server, disconnect, migrations;

  beforeAll(async () => {
    // The application reads its variables when it loads.
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    vi.resetModules();
    ({ db: api.db, disconnect } = await import('../src/database.js'));
    api.routes = (await import('../src/routes.js')).routes;
    api.models = await import('../src/models.js');
    migrations = await import('@relset/schema');
    const { handle } = await import('../src/handler.js');
    const { duplicateQueries } = await import('@relset/plugin-duplicate-queries');

    // It watches every database on the same connections, so the application does without the plugin.
    const detector = api.db.use(duplicateQueries({ handler: (found) => api.duplicates.push(...found) }));
    server = createServer((request, response) => {
      watched.push(detector.detectDuplicateQueries(() => handle(request, response)));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    api.send = client(`http://127.0.0.1:${server.address().port}`);
  });

  const dir = join(FOLDER, 'migrations');
  beforeEach(() => migrations.migrate(api.db, { dir }));
  afterEach(async () => {
    await Promise.all(watched.splice(0));
    await migrations.rollback(api.db, { dir, to: 0 });
    expect(api.duplicates.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await once(server.close(), 'close');
    await disconnect();
    vi.unstubAllEnvs();
  });
  return api;
}
