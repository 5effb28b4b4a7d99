// Usage: pnpm bench [WORK] [CONTENDERS]. Both are regular expressions: the first picks work by its id, as in
// "postgres/byKey" or "sqlite/", and the second picks contenders by name. BENCH_ROUNDS sets the number of rounds.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { register } from 'tsx/esm/api';
import { Contender, measure } from './measure.mjs';
import { chart } from './mix/chart.mjs';
import { MIX, SUITES } from './plan.mjs';
import { report } from './report.mjs';
import { seed, seedMysql } from './seed.mjs';
import { isFullRun, wantsContender, wantsWork } from './selection.mjs';
import { measureStart } from './start/measure.mjs';

const SETTINGS = { shared_buffers: '256MB', autovacuum: 'off', jit: 'off', max_connections: '200' };
const results = new Map();
let programs = [];

async function runSuite(suite, database, urls) {
  const wanted = suite.work.filter((work) => wantsWork(`${database}/${work.name}`));
  if (wanted.length === 0) return;
  const contenders = suite.contenders
    .filter((each) => each.on.includes(database) && wantsContender(each))
    .map((each) => new Contender(each, { folder: suite.folder, database, urls }));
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

execFileSync('npx', ['-y', 'pnpm@10', 'install', '--frozen-lockfile', '--silent'], {
  cwd: fileURLToPath(new URL('.', import.meta.url)),
  stdio: 'inherit',
});

register();
const { startMysql, startPostgres, startRedis } = await import('@relset/testing/servers');
const folder = mkdtempSync(join(tmpdir(), 'relset-bench-'));
const servers = [];
try {
  servers.push(await startPostgres({ settings: SETTINGS }));
  servers.push(await startRedis());
  const urls = { postgres: servers[0].url, redis: servers[1].url, sqlite: join(folder, 'bench.db') };
  await seed(urls);
  for (const database of ['postgres', 'sqlite']) {
    for (const suite of SUITES) await runSuite(suite, database, urls);
  }
  if (MIX.work.some((work) => wantsWork(`mysql/${work.name}`))) {
    const server = await startMysql();
    servers.push(server);
    urls.mysql = await server.createDatabase();
    await seedMysql(urls.mysql);
    await runSuite(MIX, 'mysql', urls);
  }
  if (wantsWork('postgres/start')) {
    console.error('postgres/start');
    programs = await measureStart(urls.postgres);
  }
} finally {
  for (const server of servers) await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
console.log(report(results, programs));

const svg = isFullRun && chart(results);
if (svg) {
  writeFileSync(new URL('../docs/benchmark.svg', import.meta.url), svg);
  console.error('Wrote docs/benchmark.svg');
}
