import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../workspace.js';
import { addSources, runJob, transpile } from './application.js';
import { locked, Project } from './project.js';
import { run } from './run.js';
import type { Setting } from './scenarios.js';

const PACKAGES = ['sql-ast', 'dataset', 'adapter-sqlite', 'schema', 'model', 'associations'];

/** Installs from a local git URL, as docs/installing.md shows. */
export async function fromGit({ folder }: Setting): Promise<void> {
  const repository = join(folder, 'repository');
  const commit = await commitWorkingTree(repository);
  const urlOf = (name: string): string => `git+${pathToFileURL(repository)}#${commit}&path:packages/${name}`;

  // pnpm installs the whole workspace to build a package. The checkout's store has better-sqlite3 compiled.
  const store = (await run('pnpm', ['store', 'path'], { cwd: ROOT })).trim();
  const project = new Project(join(folder, 'project'), { npm_config_store_dir: store });
  project.write('pnpm-workspace.yaml', {
    onlyBuiltDependencies: PACKAGES.map((name) => `@relset/${name}@${urlOf(name)}`),
    ignoredBuiltDependencies: ['better-sqlite3'],
  });
  await project.pnpmAdd([...PACKAGES.map(urlOf), locked('better-sqlite3')]);
  project.borrowSqliteAddon();
  addSources(project, []);
  transpile(project);
  await runJob(project, 'module', 'main-job');
}

/** Commits the checkout's files to a new repository, so that uncommitted changes are checked too. */
async function commitWorkingTree(repository: string): Promise<string> {
  const files = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  });
  for (const file of files.split('\0'))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  const settings = ['user.name=check', 'user.email=check@localhost', 'commit.gpgsign=false'];
  const git = (...args: string[]): Promise<string> =>
    run('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: repository });
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'The working tree');
  return (await git('rev-parse', 'HEAD')).trim();
}
