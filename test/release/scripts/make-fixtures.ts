// Usage: pnpm tsx test/release/scripts/make-fixtures.ts CHECKOUT
import { execFileSync } from 'node:child_process';
import { cp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FOLDER, withRelease } from './stage.js';

await withRelease(process.argv[2], async ({ folder, server, node }) => {
  const [main, archive] = [await server.createDatabase(), await server.createDatabase()];
  node('--import', 'tsx', 'scripts/store.ts', main, archive);
  await writeFile(join(folder, 'made/postgres/main.sql'), dump(main));
  await writeFile(join(folder, 'made/postgres/archive.sql'), dump(archive));
  await cp(join(folder, 'made'), join(FOLDER, 'fixtures'), {
    recursive: true,
    filter: (path) => !path.includes('-migration-lock'),
  });
});

/** Plain SQL that a driver can send, so without COPY and without the commands that only psql knows. */
function dump(url: string): string {
  const text = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url], {
    encoding: 'utf8',
    env: { ...process.env, PGTZ: 'UTC' },
  });
  return text.replace(/^\\(un)?restrict \w+\n/gm, '');
}
