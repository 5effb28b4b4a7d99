import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ROOT } from '../workspace.js';
import type { Page } from './page.js';

/** The paths of the manual's pages and of the READMEs. */
export function allPages(): string[] {
  const list = (folder: string): string[] =>
    existsSync(join(ROOT, folder))
      ? readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name))
      : [];
  return [
    join(ROOT, 'README.md'),
    ...list('docs'),
    ...list('packages').map((folder) => join(folder, 'README.md')),
  ]
    .filter((path) => path.endsWith('.md') && existsSync(path))
    .map((path) => relative('.', path));
}

/** Writes each page's modules, as they are type-checked, to a folder of its own under `scratch`. */
export function writeModules(pages: readonly Page[], scratch: string): Map<Page, string> {
  const folders = new Map(pages.map((page, index) => [page, join(scratch, String(index))]));
  for (const [page, folder] of folders) {
    for (const [name, { checked }] of page.modules) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), checked);
    }
  }
  return folders;
}
