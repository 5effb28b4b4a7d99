// Compiles users' code against the built declarations: on the oldest and the newest supported TypeScript, with and
// without `exactOptionalPropertyTypes`. An argument, such as 5.4, keeps to the versions that start with it.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inParallel } from '../in-parallel.js';
import { readManifest, ROOT } from '../workspace.js';
import { type Compilation, compile } from './compile.js';
import { manual, releasedProgram, typeTests } from './programs.js';

const versionOf = (compiler: string): string => readManifest(join(ROOT, 'node_modules', compiler)).version;

// Inside the repository, so that it finds the packages. It stays there, so that one compilation can be run again.
const scratch = join(ROOT, '.tmp', 'check-types');
rmSync(scratch, { recursive: true, force: true });
mkdirSync(scratch, { recursive: true });

const [tests, pages] = [typeTests(), manual(scratch)];
const all: Compilation[] = [
  // The version between the two. `check:docs` compiles the manual with it.
  { compiler: 'typescript', program: tests, exactOptionalPropertyTypes: false },
  ...['typescript-oldest', 'typescript-newest'].flatMap((compiler) =>
    [tests, releasedProgram(), pages].flatMap((program) =>
      [false, true].map((exactOptionalPropertyTypes) => ({ compiler, program, exactOptionalPropertyTypes })),
    ),
  ),
];

const [wanted = ''] = process.argv.slice(2);
const chosen = all.filter(({ compiler }) => versionOf(compiler).startsWith(wanted));
if (chosen.length === 0) {
  const versions = new Set(all.map(({ compiler }) => versionOf(compiler)));
  console.error(`There is no TypeScript ${wanted}. The versions are: ${[...versions].join(', ')}.`);
  process.exit(2);
}

await inParallel(chosen, async (compilation) => {
  const errors = await compile(compilation, join(scratch, `tsconfig.${all.indexOf(compilation)}.json`));
  const { compiler, program, exactOptionalPropertyTypes } = compilation;
  const flag = exactOptionalPropertyTypes ? ', exactOptionalPropertyTypes' : '';
  const title = `TypeScript ${versionOf(compiler)}${flag}: ${program.name}`;
  if (errors.length === 0) return console.log(`ok ${title}`);
  console.error(`FAILED ${title}\n${errors.join('\n')}\n`);
  process.exitCode = 1;
});
