import { copyFile, readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Database } from '@relset/dataset';
import type { Target } from '@relset/testing';
import pg from 'pg';

export function fixture(path: string): string {
  return fileURLToPath(new URL(`fixtures/${path}`, import.meta.url));
}

/** Fills the target with a copy of a stored database, without the help of the code under test, and connects. */
export async function openCopy(target: Target, name: 'main' | 'archive' = 'main'): Promise<Database> {
  if (target.kind === 'sqlite') await copyFile(fixture(`sqlite/${name}.sqlite`), target.url);
  else await loadDump(target.url, fixture(`postgres/${name}.sql`));
  return target.connect();
}

async function loadDump(url: string, path: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query(await readFile(path, 'utf8'));
  } finally {
    await client.end();
  }
}
