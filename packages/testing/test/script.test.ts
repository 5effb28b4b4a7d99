import { existsSync } from 'node:fs';
import { runScript, spawnScript } from '@relset/testing';
import { expect, test } from 'vitest';
import { acceptsConnections } from '../src/servers/ports.js';

test('a script is TypeScript, sees the sources and reports its end', async () => {
  const result = await runScript(
    `const url: string = import.meta.resolve('@relset/adapter-pg');
     console.log(url);
     console.error(process.env.WORD, typeof gc);
     process.exitCode = 3;`,
    { env: { WORD: 'hello' }, nodeArgs: ['--expose-gc'] },
  );
  expect(result).toEqual({
    stdout: expect.stringContaining('adapter-pg/src/index.ts'),
    stderr: 'hello function\n',
    code: 3,
  });
});

test('a script that never ends is an error', async () => {
  await expect(runScript('setInterval(() => {}, 1000)', { timeout: 200 })).rejects.toThrow('within 200 ms');
});

test.each(['SIGINT', 'SIGKILL'] as const)('a server is removed when %s ends its owner', async (signal) => {
  const script = spawnScript(`
    import { startPostgres } from '@relset/testing/servers';
    import pg from 'pg';
    const { url, port } = await startPostgres();
    const client = new pg.Client(url);
    await client.connect();
    const { rows } = await client.query('show data_directory');
    console.log(JSON.stringify({ port, folder: rows[0].data_directory }));`);
  await script.waitFor('\n');
  const { port, folder } = JSON.parse(script.stdout);
  expect(existsSync(folder)).toBe(true);

  await script.kill(signal);
  await expect.poll(() => existsSync(folder), { timeout: 15_000 }).toBe(false);
  expect(await acceptsConnections(port)).toBe(false);
});
