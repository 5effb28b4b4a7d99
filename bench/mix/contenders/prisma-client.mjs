import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

function schema(database) {
  const models = readFileSync(new URL('models.prisma', import.meta.url), 'utf8');
  const onPostgres = database === 'postgres';
  // Prisma loads relations in one statement only with relationJoins, which it lacks on SQLite.
  return `
    generator client {
      provider = "prisma-client"
      output = "source"
      moduleFormat = "esm"
      previewFeatures = [${onPostgres ? '"relationJoins"' : ''}]
    }
    datasource db {
      provider = "${onPostgres ? 'postgresql' : 'sqlite'}"
    }
    ${onPostgres ? models.replace(/DateTime\??/g, '$& @db.Date') : models}`;
}

/** Generates Prisma's client for a database in a folder that git ignores, and gives its class. */
export async function generateClient(database) {
  const folder = fileURLToPath(new URL(`../../.tmp/prisma-${database}`, import.meta.url));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.prisma'), schema(database));
  const cli = createRequire(import.meta.url).resolve('prisma/build/index.js');
  execFileSync(process.execPath, [cli, 'generate', '--schema', 'schema.prisma', '--no-hints'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
    // Generating never runs the schema engine, but downloads it unless the variable names a program.
    // CHECKPOINT_DISABLE turns telemetry off.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
  // The client is TypeScript.
  const outfile = join(folder, 'client.mjs');
  const entryPoints = [join(folder, 'source/client.ts')];
  await build({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  return (await import(pathToFileURL(outfile).href)).PrismaClient;
}
