import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readManifest, ROOT } from '../workspace.js';
import { run } from './run.js';

/** A user's project: an empty folder outside the checkout. */
export class Project {
  constructor(
    readonly folder: string,
    readonly env: NodeJS.ProcessEnv = {},
  ) {
    this.write('package.json', { private: true });
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  write(file: string, content: string | object): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }

  run(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
    return run(command, args, { cwd: this.folder, env: { ...this.env, ...env } });
  }

  async npmInstall(specifiers: readonly string[]): Promise<void> {
    const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--strict-peer-deps', '--engine-strict'];
    await this.run('npm', ['install', ...flags, ...specifiers]);
  }

  async pnpmAdd(specifiers: readonly string[]): Promise<void> {
    await this.run('pnpm', ['add', '--prefer-offline', '--strict-peer-dependencies', ...specifiers]);
  }

  /** Fails if npm has installed one of the packages, at any depth. */
  assertLacks(...names: string[]): void {
    const { packages } = JSON.parse(readFileSync(this.path('package-lock.json'), 'utf8')) as {
      packages: object;
    };
    const installed = Object.keys(packages).map((path) => path.split('node_modules/').at(-1));
    assert(installed.includes('@relset/dataset'), 'The lock file does not list what was installed.');
    const unwanted = names.filter((name) => installed.includes(name));
    assert(unwanted.length === 0, `${unwanted.join(' and ')} came with the install, unasked.`);
  }

  /** Takes better-sqlite3's addon from the checkout, which saves compiling the same version again. */
  borrowSqliteAddon(): void {
    const addon = 'build/Release/better_sqlite3.node';
    const source = join(ROOT, 'node_modules/better-sqlite3', addon);
    // Version 13 has no such file: its binaries come in the package.
    if (existsSync(source))
      cpSync(source, join(realpathSync(this.path('node_modules/better-sqlite3')), addon));
  }
}

/** `NAME@VERSION` of a package as the checkout has it installed. */
export function locked(name: string): string {
  return `${name}@${readManifest(join(ROOT, 'node_modules', name)).version}`;
}
