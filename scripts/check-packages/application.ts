import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { entryPoints, type Package } from '../workspace.js';
import type { Project } from './project.js';

const SOURCE = fileURLToPath(new URL('app', import.meta.url));

/** The application is one source, of which each project has two builds. */
export const FORMATS = ['module', 'commonjs'] as const;
export type Format = (typeof FORMATS)[number];

/** Copies the application into the project, with a module that imports every entry point of `packages`. */
export function addSources(project: Project, packages: readonly Package[]): void {
  const everyEntry = packages
    .flatMap(entryPoints)
    .map(({ specifier }, index) => `export * as entry${index} from '${specifier}';\n`);
  cpSync(join(SOURCE, 'migrations'), project.path('migrations'), { recursive: true });
  for (const type of FORMATS) {
    cpSync(SOURCE, project.path(type), { recursive: true });
    project.write(`${type}/every-entry.ts`, everyEntry.join(''));
    const imports = { '#adapter': { postgres: './postgres.js', default: './sqlite.js' } };
    project.write(`${type}/package.json`, { type, imports });
  }
}

/** Builds folders with the project's own TypeScript, as strictly as a user might. */
export async function tsc(project: Project, include: readonly string[], changes: object = {}): Promise<void> {
  const compilerOptions = {
    module: 'node20',
    target: 'es2022',
    types: ['node'],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: false,
    declaration: true,
    rootDir: '.',
    ...changes,
  };
  project.write('tsconfig.json', { compilerOptions, include });
  await project.run(project.path('node_modules/.bin/tsc'), []);
}

/** Builds the application, and checks the declarations that this emits. */
export async function compile(project: Project): Promise<void> {
  await tsc(project, FORMATS);

  const emitted = readdirSync(project.path('module')).filter((name) => name.endsWith('.d.ts'));
  for (const name of emitted) {
    // Where TypeScript cannot write a type down, it may write `any` without a word.
    const lost = /^.*\bany\b.*$/m.exec(readFileSync(project.path('module', name), 'utf8'));
    assert(!lost, `The emitted ${name} has lost a type: ${lost?.[0]}`);
  }
  for (const name of [...emitted, 'importer.ts', 'package.json'])
    cpSync(project.path('module', name), project.path('emitted', name));
  await tsc(project, ['emitted']);
}

/** Builds without types, for a project that has only some of the packages. */
export function transpile(project: Project): void {
  for (const format of FORMATS) {
    const module = format === 'module' ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS;
    for (const name of readdirSync(project.path(format)).filter((file) => file.endsWith('.ts'))) {
      const source = readFileSync(project.path(format, name), 'utf8');
      project.write(
        `${format}/${name.replace(/ts$/, 'js')}`,
        ts.transpile(source, { module, target: ts.ScriptTarget.ES2022 }),
      );
    }
  }
}

/** Runs one of the application's jobs: on PostgreSQL if `env` has a DATABASE_URL, and else on SQLite. */
export async function runJob(
  project: Project,
  format: Format,
  job: string,
  env: NodeJS.ProcessEnv = {},
): Promise<void> {
  const dialect = env.DATABASE_URL ? 'postgres' : 'sqlite';
  const printed = await project.run('node', [`--conditions=${dialect}`, `${format}/${job}.js`], env);
  assert.equal(printed, `Done on ${dialect}.\n`);
}

export async function loadEveryEntry(project: Project): Promise<void> {
  for (const format of FORMATS) await project.run('node', [`${format}/every-entry.js`]);
}

/** Applies a migration in TypeScript with the installed `relset` command, and reads its table back. */
export async function runCommand(project: Project, url: string): Promise<void> {
  const relset = (...args: string[]): Promise<string> =>
    project.run(project.path('node_modules/.bin/relset'), [...args, '--url', url]);
  await relset('migrate');
  assert.match(await relset('dump'), /\bnotes\b[^]*\bbody\b/);
}
