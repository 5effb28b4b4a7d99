import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Database } from '@relset/dataset';
import type { DumpOptions } from '@relset/schema';
import type { Flags, OptionName } from './arguments.js';
import { type Config, isDatabase, loadConfig } from './config.js';
import { checkExists, chooseDatabase, withPlugins } from './database.js';
import type { Variables } from './env-file.js';
import type { Environment } from './environment.js';

/** One command of `relset`. */
export interface Command {
  readonly summary: string;
  /** The word for its argument in the help, if it takes one. */
  readonly argument?: string | undefined;
  readonly options: readonly OptionName[];
  run(context: Context): Promise<void>;
}

/** What one run of a command works with. The config and the database are loaded when it asks for them. */
export class Context {
  #config: Config | undefined;
  #db: Database | undefined;

  constructor(
    readonly flags: Flags,
    readonly words: readonly string[],
    readonly environment: Environment,
    /** What `.env` adds to the environment. */
    readonly envFile: Variables,
  ) {}

  async config(): Promise<Config> {
    return (this.#config ??= await loadConfig(this.environment.cwd, this.flags.config));
  }

  async database({ create = false } = {}): Promise<Database> {
    const config = await this.config();
    if (this.flags.url !== undefined && config.db)
      this.note('--url takes the place of the database in the config file, and of the plugins that it uses.');
    const db = (this.#db = await chooseDatabase(this.flags.url, config, this.environment, this.envFile));
    if (!create) checkExists(db);
    return withPlugins(db, config);
  }

  /** The folder of migrations, as an absolute path. */
  async folder(): Promise<string> {
    return this.path(this.flags.dir ?? (await this.config()).dir ?? 'migrations');
  }

  /** The part of the database that `dump`, `generate` and `diagram` describe. */
  async scope(): Promise<DumpOptions> {
    return { schemas: this.flags.schema, table: (await this.config()).table };
  }

  path(relative: string): string {
    return resolve(this.environment.cwd, relative);
  }

  /** Prints a line of the result. */
  print(line: string): void {
    this.environment.stdout.write(`${line}\n`);
  }

  /** Prints a line that is no part of the result. */
  note(line: string): void {
    this.environment.stderr.write(`${line}\n`);
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.note(`Warning: ${warning}`);
  }

  /** Writes the result to the file of `--out`, or else prints it. */
  async deliver(text: string): Promise<void> {
    const { out } = this.flags;
    if (out === undefined) return void this.environment.stdout.write(text);
    await mkdir(dirname(this.path(out)), { recursive: true });
    await writeFile(this.path(out), text);
    this.print(`Wrote ${out}`);
  }

  async close(): Promise<void> {
    for (const db of [this.#db, this.#config?.db]) if (isDatabase(db)) await (db as Database).close();
  }
}
