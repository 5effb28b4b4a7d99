import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { allPages, writeModules } from '../check-docs/files.js';
import { parsePage } from '../check-docs/page.js';
import { entryPoints, publishedPackages, ROOT } from '../workspace.js';

/** Code that compiles against the built declarations, as a user's does. */
export interface Program {
  readonly name: string;
  readonly include: readonly string[];
  readonly exclude?: readonly string[];
  readonly options: object;
  /** The name under which to report a file. */
  sourceOf(file: string): string;
}

const RELEASE = join(ROOT, 'test', 'release');

/** Every declaration that an entry point reaches, the type tests and the example applications. */
export function typeTests(): Program {
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.type-tests.json'), 'utf8')) as {
    include: string[];
  };
  const entries = publishedPackages().flatMap(entryPoints);
  return {
    name: 'declarations and type tests',
    include: [
      ...entries.map(({ types }) => types),
      ...[...include, 'examples/*/src'].map((pattern) => join(ROOT, pattern)),
    ],
    exclude: [RELEASE],
    options: { noUncheckedIndexedAccess: true, skipLibCheck: false },
    sourceOf: (file) => file,
  };
}

/** It stands apart, since it imports no later database's package, each of which adds to `DialectName`. */
export function releasedProgram(): Program {
  return {
    name: 'released program',
    include: [join(RELEASE, '**', '*.test-d.ts')],
    options: { noUncheckedIndexedAccess: true, skipLibCheck: true },
    sourceOf: (file) => file,
  };
}

/** The examples of all pages. Their modules keep the pages' line numbers. */
export function manual(scratch: string): Program {
  const pages = allPages().map((path) => parsePage(path, readFileSync(path, 'utf8')));
  const folders = [...writeModules(pages, join(scratch, 'pages'))];
  return {
    name: 'manual',
    include: [join(scratch, 'pages')],
    options: { allowImportingTsExtensions: true, skipLibCheck: true },
    sourceOf: (file) =>
      folders.find(([, folder]) => join(ROOT, file).startsWith(`${folder}/`))?.[0].path ?? file,
  };
}
