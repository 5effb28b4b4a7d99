// Usage: pnpm bench [PATTERN], where the pattern picks work by its id, as in "postgres/byKey" or "sqlite/".
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { register } from 'tsx/esm/api';
import { seed } from './data.mjs';
import { Contender, measure } from './measure.mjs';
import { CONTENDERS, WORK } from './plan.mjs';
import { report } from './report.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
execFileSync('npx', ['-y', 'pnpm@10', 'install', '--frozen-lockfile', '--silent'], {
  cwd: here,
  stdio: 'inherit',
});

register();
const { startPostgres, startRedis } = await import('@relset/testing/servers');
const pattern = new RegExp(process.argv[2] ?? '');
const folder = mkdtempSync(join(tmpdir(), 'relset-bench-'));
const servers = [];
const results = new Map();
try {
  servers.push(await startPostgres({ settings: { shared_buffers: '256MB', autovacuum: 'off', jit: 'off' } }));
  servers.push(await startRedis());
  const urls = { postgres: servers[0].url, redis: servers[1].url, sqlite: join(folder, 'bench.db') };
  await seed(urls);
  for (const database of ['postgres', 'sqlite']) {
    const wanted = WORK.filter((work) => pattern.test(`${database}/${work.name}`));
    if (wanted.length === 0) continue;
    const contenders = CONTENDERS.filter((each) => each.on.includes(database)).map(
      (each) => new Contender(each, database, urls),
    );
    try {
      await Promise.all(contenders.map((contender) => contender.ready));
      for (const work of wanted) {
        const entered = contenders.filter((contender) => contender.offers.includes(work.name));
        if (entered.length === 0) continue;
        console.error(`${database}/${work.name}`);
        results.set(`${database}/${work.name}`, await measure(work, entered));
      }
    } finally {
      await Promise.all(contenders.map((contender) => contender.stop()));
    }
  }
} finally {
  for (const server of servers) await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
console.log(report(results));
