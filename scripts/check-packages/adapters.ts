// A user of one adapter, who installs it with npm and runs the example of the README.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Server, startMysql } from '@relset/testing/servers';
import { assertClaims } from '../check-docs/claims.js';
import { MAIN, parsePage } from '../check-docs/page.js';
import { readManifest, ROOT } from '../workspace.js';
import { tsc } from './application.js';
import { locked, Project } from './project.js';
import { filesOf, projectOnNode, type Setting, withServer } from './scenarios.js';

interface AdapterUse {
  /** The adapter's package first, and then those that it builds on. */
  readonly packages: readonly string[];
  readonly factory: string;
  readonly argument?: string;
  readonly driver?: string;
  readonly node?: string;
  /** Starts its server, if that is not PostgreSQL. */
  readonly start?: typeof emptyMysql;
}

async function emptyMysql(): Promise<Pick<Server, 'url' | 'stop'>> {
  const server = await startMysql();
  return { ...server, url: await server.createDatabase() };
}

const ADAPTERS = {
  sqlite: { packages: ['adapter-sqlite'], factory: 'sqlite', driver: 'better-sqlite3' },
  'node-sqlite': { packages: ['adapter-node-sqlite', 'adapter-sqlite'], factory: 'nodeSqlite', node: '24' },
  pg: { packages: ['adapter-pg'], factory: 'postgres', argument: 'process.env.DATABASE_URL!', driver: 'pg' },
  mysql: {
    packages: ['adapter-mysql'],
    factory: 'mysql',
    argument: 'process.env.DATABASE_URL!',
    driver: 'mysql2',
    start: emptyMysql,
  },
  pglite: { packages: ['adapter-pglite', 'adapter-pg'], factory: 'pglite', driver: '@electric-sql/pglite' },
} satisfies Record<string, AdapterUse>;

const DRIVERS = Object.values<AdapterUse>(ADAPTERS).flatMap(({ driver }) => driver ?? []);
const CLAIM = `
import { isDeepStrictEqual } from 'node:util';
function __claim(_line: number, actual: unknown, claimed: unknown): void {
  console.log(isDeepStrictEqual(actual, claimed));
}`;
const CORE = ['sql-ast', 'dataset'];
const OF_EXAMPLE = [...CORE, 'schema', 'model', 'associations'];

/** A check for each adapter, by name. */
export const READMES = Object.entries<AdapterUse>(ADAPTERS).map(
  ([name, use]) => [`readme-${name}`, (setting: Setting) => runReadme(use, setting)] as const,
);

async function runReadme(use: AdapterUse, setting: Setting): Promise<void> {
  const project = await install(use, setting, OF_EXAMPLE);
  const { example, claims } = exampleFor(use);
  project.write('app/main.ts', example);
  // The example is written for plain `strict`, as the manual's are.
  await tsc(project, ['app'], { noUncheckedIndexedAccess: false });
  const run = async (DATABASE_URL?: string): Promise<void> =>
    assert.equal(await project.run('node', ['app/main.js'], { DATABASE_URL }), 'true\n'.repeat(claims));
  if (use.start) await withServer(use.start, run);
  else await run(use.argument && (await setting.postgres.createDatabase()));
}

/** The MySQL adapter brings parts for plugins, and must compile and run without any of them. */
export async function mysqlAlone(setting: Setting): Promise<void> {
  const project = await install(ADAPTERS.mysql, setting, CORE);
  project.assertLacks('@relset/schema', '@relset/associations', '@relset/plugin-combine');
  project.write(
    'app/main.ts',
    `import { mysql } from '@relset/adapter-mysql';
    import { connect } from '@relset/dataset';
    const db = connect(mysql(process.env.DATABASE_URL!));
    await db.run('create table notes (id int); insert into notes values (7)');
    console.log(await db.from('notes').get('id'));
    await db.close();`,
  );
  await tsc(project, ['app']);
  await withServer(emptyMysql, async (DATABASE_URL) =>
    assert.equal(await project.run('node', ['app/main.js'], { DATABASE_URL }), '7\n'),
  );
}

/** A stranger with only the core and Vitest runs the published tests on an adapter. */
export async function conformance(setting: Setting): Promise<void> {
  const project = await install(ADAPTERS['node-sqlite'], setting, [...CORE, 'adapter-tests'], ['vitest']);
  cpSync(fileURLToPath(new URL('conformance', import.meta.url)), project.path('app'), { recursive: true });
  await tsc(project, ['app'], { noEmit: true, skipLibCheck: true });
  const report = await project.run(project.path('node_modules/.bin/vitest'), ['run', '--reporter=json']);
  assert((JSON.parse(report) as { numPassedTests: number }).numPassedTests > 100, 'Too few tests ran.');
}

async function install(
  { packages, driver, node }: AdapterUse,
  { folder, tarballs }: Setting,
  more: readonly string[],
  tools: readonly string[] = [],
): Promise<Project> {
  const project = node ? await projectOnNode(folder, node) : new Project(folder);
  const wanted = [...packages, ...more].map((name) => `@relset/${name}`);
  const files = filesOf(tarballs.filter(({ name }) => wanted.includes(name)));
  const owner = join(ROOT, 'packages', packages[0]!);
  const drivers = driver ? [`${driver}@${readManifest(join(owner, 'node_modules', driver)).version}`] : [];
  const others = ['typescript', '@types/node', ...tools].map(locked);
  // The only script would compile better-sqlite3, whose addon the checkout has.
  await project.npmInstall(['--ignore-scripts', ...files, ...drivers, ...others]);
  if (driver === 'better-sqlite3') project.borrowSqliteAddon();
  project.assertLacks(...DRIVERS.filter((other) => other !== driver));
  project.write('app/package.json', { type: 'module' });
  return project;
}

/** The README's example with another adapter. It prints whether each of its claims holds. */
function exampleFor({ packages, factory, argument = '' }: AdapterUse): { example: string; claims: number } {
  const page = parsePage('README.md', readFileSync(join(ROOT, 'README.md'), 'utf8'));
  let source = page.modules.get(MAIN)!.runnable;
  for (const [usual, own] of [
    ["{ sqlite } from '@relset/adapter-sqlite'", `{ ${factory} } from '@relset/${packages[0]}'`],
    ['connect(sqlite())', `connect(${factory}(${argument}))`],
  ] as const) {
    assert(source.includes(usual), `The README's example no longer has: ${usual}`);
    source = source.replace(usual, own);
  }
  const { code, claimed } = assertClaims(source);
  assert(claimed.length > 0, "The README's example claims no result.");
  return { example: code + CLAIM, claims: claimed.length };
}
