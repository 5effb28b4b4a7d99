import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runScript, spawnScript } from '@relset/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { client, environment, FOLDER } from './running-api.js';

describe.each(['SQLite', 'PostgreSQL and Redis'])('the commands on %s', (kind) => {
  const env = environment(kind);

  async function relset(...args) {
    const call = `main(${JSON.stringify(args)}, { cwd: ${JSON.stringify(FOLDER)} })`;
    const result = await runScript(`import { main } from '@relset/cli'; process.exit(await ${call});`, {
      env,
    });
    expect(result).toMatchObject({ code: 0, stderr: '' });
  }

  test('relset migrate prepares the database, and the server runs until it is told to stop', async () => {
    await relset('migrate');
    const main = JSON.stringify(pathToFileURL(join(FOLDER, 'src/main.ts')));
    const server = spawnScript(`await import(${main});`, { env: { ...env, PORT: '0' } });
    onTestFinished(() => server.kill());
    await server.waitFor('\n');
    const send = client(/http:\/\/127\.0\.0\.1:\d+/.exec(server.stdout)[0]);

    await send('POST /authors', { name: 'Ada' });
    await send('POST /authors/1/posts', { title: 'One', body: 'Text' });
    await send('DELETE /posts/1');
    expect((await send('GET /posts')).body.rows).toEqual([]);

    if (env.REDIS_URL) {
      // This drops `deleted_at` and adds it anew, which the server's cache hears of through Redis.
      await relset('rollback');
      await relset('migrate');
      expect((await send('GET /posts')).body.rows).toMatchObject([{ title: 'One' }]);
    }
    expect(await server.kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  }, 120_000);
});
