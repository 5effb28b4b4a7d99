// Runs on the release, in the folder that `make-fixtures.ts` has staged, and leaves its files in `made/`.
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect, type Database } from '@relset/dataset';
import { dumpSchema, migrate } from '@relset/schema';
import { archivedRows, archivingModel } from '../application/archives.js';
import { orders } from '../application/orders.js';
import { WRITTEN } from '../application/samples.js';
import { accounts, bookings, samples } from '../application/tables.js';

const [mainUrl, archiveUrl] = process.argv.slice(2) as [string, string];
await mkdir('made/sqlite', { recursive: true });
const databases = [connect(postgres(mainUrl)), connect(sqlite('made/sqlite/main.sqlite'))];
const archives = [connect(postgres(archiveUrl)), connect(sqlite('made/sqlite/archive.sqlite'))];

for (const db of databases) {
  const folder = `made/${db.dialect}`;
  await migrate(db, { dir: 'fixtures/migrations' });
  await storeRows(db);
  for (const cold of archives) await archiveRows(db, cold);
  await mkdir(`${folder}/dumped`, { recursive: true });
  await writeFile(`${folder}/dumped/001_schema.ts`, (await dumpSchema(db)).source);
  await writeJson(`${folder}/cursors.json`, await cursorsOf(db));
}
await Promise.all([...databases, ...archives].map((db) => db.close()));
await writeJson('made/exports.json', await exportedNames());

async function storeRows(db: Database): Promise<void> {
  // The database gives the keys, so that its counter moves.
  for (const { id: _, ...row } of WRITTEN[db.dialect]) await db.from(samples).insert(row);
  const createdAt = new Date('2031-03-09T14:30:00Z');
  await db.from(accounts).insertMany([
    { handle: 'ada', email: 'Ada@example.com', createdAt },
    { handle: 'bo', email: 'bo@example.com', createdAt, active: false, deletedAt: createdAt },
  ]);
  await db.from(bookings).insertMany([
    { accountId: 1, floor: 1, desk: 1 },
    { accountId: 2, floor: 1, desk: 2, state: 'closed' },
  ]);
}

async function archiveRows(db: Database, cold: Database): Promise<void> {
  const Sample = archivingModel(db, cold);
  await Sample.createArchiveTable();
  for (const row of archivedRows(db.dialect, cold.dialect)) {
    await db.from(samples).insert(row);
    await (await Sample.findOrThrow(row.id)).destroy();
  }
}

/** For each order, the cursor after every row but the last. */
async function cursorsOf(db: Database): Promise<Record<string, string[]>> {
  const cursors: Record<string, string[]> = {};
  for (const [name, { dataset }] of Object.entries(orders(db))) {
    const made: string[] = (cursors[name] = []);
    let after: string | null = null;
    while ((after = (await dataset.page({ size: 1, after })).next)) made.push(after);
  }
  return cursors;
}

/** What each public entry point exports at run time. */
async function exportedNames(): Promise<Record<string, string[]>> {
  const names: Record<string, string[]> = {};
  for (const folder of (await readdir('node_modules/@relset')).sort()) {
    const manifest = JSON.parse(await readFile(`node_modules/@relset/${folder}/package.json`, 'utf8'));
    if (manifest.private) continue;
    for (const path of Object.keys(manifest.exports)) {
      if (path === './package.json' || path === './internal') continue;
      const entry = manifest.name + path.slice(1);
      names[entry] = Object.keys(await import(entry));
    }
  }
  return names;
}

function writeJson(path: string, content: unknown): Promise<void> {
  return writeFile(path, `${JSON.stringify(content, null, 2)}\n`);
}
