import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { UsageError } from '@relset/sql-ast';
import { didYouMean, kindOf } from '@relset/sql-ast/plugin';
import { messageOf, MigrationError } from './errors.js';
import { importFile } from './import-file.js';
import type { Migration, MigrationSource } from './types.js';

/** A migration that has been found, and not yet loaded. */
export interface Entry {
  readonly name: string;
  load(): Promise<Migration>;
}

const CODE = /\.[cm]?[jt]s$/;
const NO_MIGRATION = /^[._]|\.(d|test|spec)\.[cm]?[jt]s$/;

/** The number that a migration's name starts with. */
export function versionOf(name: string): bigint | undefined {
  const digits = /^\d+(?=$|[_-])/.exec(name)?.[0];
  return digits === undefined ? undefined : BigInt(digits);
}

export function byVersion(a: { readonly name: string }, b: { readonly name: string }): number {
  return Math.sign(Number((versionOf(a.name) ?? 0n) - (versionOf(b.name) ?? 0n)));
}

/** The migrations of a folder or an object, in the order of their numbers. */
export async function findMigrations({ dir, migrations }: MigrationSource): Promise<Entry[]> {
  if (dir !== undefined && migrations !== undefined) {
    throw new UsageError('Give either the option "dir" or the option "migrations", not both.');
  }
  const entries = migrations ? fromObject(migrations) : await fromFolder(resolve(dir ?? 'migrations'));
  const seen = new Map<bigint, string>();
  for (const { name } of entries) {
    const version = versionOf(name);
    if (version === undefined) {
      throw new MigrationError(
        `The name of the migration "${name}" must start with a number, as in 001_create_albums. ` +
          'If the file is no migration, start its name with an underscore.',
        [name],
      );
    }
    const rival = seen.get(version);
    if (rival !== undefined) {
      throw new MigrationError(
        rival === name
          ? `There are two files for the migration ${name}. Keep one of them in this folder.`
          : `The migrations ${rival} and ${name} have the same number. Renumber the one that is not yet applied.`,
        [rival, name],
      );
    }
    seen.set(version, name);
  }
  return entries.sort(byVersion);
}

function fromObject(migrations: object): Entry[] {
  return Object.entries(migrations).map(([name, exports]) => ({
    name,
    load: async () => checkMigration(name, exports),
  }));
}

async function fromFolder(folder: string): Promise<Entry[]> {
  const files = (await listFolder(folder)).filter((file) => !NO_MIGRATION.test(file)).sort();
  const entries = files
    .filter((file) => CODE.test(file))
    .map((file): Entry => {
      // macOS and Linux may spell one accented name in two ways.
      const name = file.replace(CODE, '').normalize();
      return { name, load: () => loadFile(name, join(folder, file)) };
    });
  const versions = new Set(entries.map(({ name }) => versionOf(name)));
  for (const file of files) {
    const version = versionOf(file.split('.')[0]!);
    if (version === undefined || versions.has(version)) continue;
    const reason = await whyNotRun(folder, file, entries.length > 0);
    if (reason) throw new MigrationError(`${file} would never run, since ${reason}`, [file]);
  }
  return entries;
}

/** For what has a number and looks like a migration, the cause and the fix. */
async function whyNotRun(folder: string, file: string, hasOthers: boolean): Promise<string | undefined> {
  if (/\.sql$/i.test(file))
    return 'migrations are TypeScript or JavaScript. Add a migration of the same number that passes its text to db.run().';
  // Notepad adds the .txt.
  if (/\.[cm]?[jt]sx?(\.txt)?$/i.test(file) && !NO_MIGRATION.test(file.toLowerCase()))
    return 'a migration ends in .ts, .mts, .cts, .js, .mjs or .cjs, in small letters. Rename it.';
  // Beside migrations, such a folder is the history of an earlier tool.
  const inside = hasOthers ? [] : await readdir(join(folder, file)).catch(() => []);
  return inside.some((name) => /\.([cm]?[jt]s|sql)$/i.test(name))
    ? 'a migration is one file, and no folder.'
    : undefined;
}

async function listFolder(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) throw error;
    throw new UsageError(`There is no folder of migrations at ${folder}. Create it, or name another.`);
  }
}

async function loadFile(name: string, path: string): Promise<Migration> {
  const exports = await importFile(path).catch((cause: unknown) => {
    throw new MigrationError(`The migration ${name} cannot be loaded: ${messageOf(cause)}`, [name], {
      cause,
    });
  });
  return checkMigration(name, exports);
}

const PARTS = ['up', 'down', 'change', 'transaction', 'foreignKeys'];

function checkMigration(name: string, exports: unknown): Migration {
  const fault = (text: string): Error => new MigrationError(`The migration ${name} ${text}`, [name]);
  const { default: whole, ...named } = { ...(exports as Record<string, unknown>) };
  const parts: Record<string, unknown> = { ...(whole as object), ...named };
  for (const [key, value] of Object.entries(parts)) {
    // Other exports, such as tables, are welcome. A near miss would be a step or an opt-out that is ignored.
    const suspect = !PARTS.includes(key) && typeof value === 'boolean';
    const advice = suspect ? didYouMean(key, ['transaction', 'foreignKeys']) : '';
    if (advice) throw fault(`exports "${key}", which has no effect.${advice}`);
  }
  const { up, down, change, transaction = true } = parts;
  for (const [key, step] of Object.entries({ up, down, change })) {
    if (step !== undefined && typeof step !== 'function')
      throw fault(`exports "${key}" as ${kindOf(step)}, but it must be a function.`);
  }
  if (!up && !change) throw fault('must export a function "change", or the functions "up" and "down".');
  if (change && (up || down)) throw fault('has "change" beside "up" or "down". Keep one of the two forms.');
  // A list or a helper of this name is the file's own affair.
  const { foreignKeys = true } = parts.foreignKeys instanceof Object ? {} : parts;
  for (const [key, flag] of Object.entries({ transaction, foreignKeys })) {
    if (typeof flag !== 'boolean')
      throw fault(`exports "${key}" as ${kindOf(flag)}, but it must be true or false.`);
  }
  return { up, down, change, transaction, foreignKeys } as Migration;
}
