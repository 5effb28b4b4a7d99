import { statSync } from 'node:fs';
import { findDefinitions, importFile } from '@relset/schema/internal';
import { UsageError } from '@relset/sql-ast';
import type { Context } from './context.js';
import { ArgumentError } from './failure.js';

/** The exports of the module of `--tables`, or else of the config's `tables`. */
export async function loadDefinitions(context: Context): Promise<object> {
  const file = context.flags.tables ?? (await context.config()).tables;
  if (file === undefined)
    throw new ArgumentError(
      'No definitions are named. Pass --tables FILE, or set "tables" in relset.config.ts.',
    );
  const path = context.path(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(
      `There is no file of definitions at ${path}. Name one module that exports them all.`,
    );
  const exports = await importFile(path).catch((cause: unknown) => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${file} cannot be loaded: ${reason}`, { cause });
  });
  const tables = { ...exports };
  if (findDefinitions(tables).length > 0) return tables;
  throw new UsageError(`${file} exports no table() definition and no model.`);
}
