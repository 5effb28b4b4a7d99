import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { Command, Context } from '../context.js';
import { ArgumentError } from '../failure.js';

const EXAMPLE = `  // A rollback reverses these steps. For data or hand-written SQL, export \`up\` and \`down\` instead.
  // await db.createTable(table('albums', { id: t.id(), title: t.text() }));`;

const TYPESCRIPT = `import type { MigrationDatabase } from '@relset/schema';
import { t, table } from '@relset/sql-ast';

export async function change(db: MigrationDatabase): Promise<void> {
${EXAMPLE}
}
`;

const JAVASCRIPT = `import { t, table } from '@relset/sql-ast';

/** @param {import('@relset/schema').MigrationDatabase} db */
export async function change(db) {
${EXAMPLE}
}
`;

export const newCommand: Command = {
  summary: 'Write an empty migration',
  argument: 'NAME',
  options: ['dir', 'js'],
  async run(context) {
    const { js } = context.flags;
    await writeMigration(
      context,
      `${migrationName(context, 'new')}.${js ? 'js' : 'ts'}`,
      js ? JAVASCRIPT : TYPESCRIPT,
    );
  },
};

/** The words after a command, as they stand in the name of a file. */
export function migrationName(context: Context, command: string): string {
  const words = context.words
    .join(' ')
    .replace(/\.[cm]?[jt]s$/, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  if (words) return words.join('_');
  throw new ArgumentError(`${command} needs a name, as in: relset ${command} create_albums`);
}

/** Writes a file into the folder of migrations, with the next number before its name. */
export async function writeMigration(context: Context, name: string, source: string): Promise<void> {
  const folder = await context.folder();
  await mkdir(folder, { recursive: true });
  const path = join(folder, `${nextVersion(await readdir(folder))}_${name}`);
  await writeFile(path, source, { flag: 'wx' });
  context.print(`Created ${relative(context.environment.cwd, path)}`);
}

/** The time in UTC as YYYYMMDDHHMMSS, unless a file has that number or a higher one already. */
function nextVersion(files: readonly string[]): bigint {
  const now = BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  return files
    .map((file) => BigInt(/^\d+/.exec(file)?.[0] ?? 0) + 1n)
    .reduce((highest, version) => (version > highest ? version : highest), now);
}
