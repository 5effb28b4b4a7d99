import { sql } from '@relset/sql-ast';
import { read } from '../../introspection/read.js';
import type { DumpContext, DumpStep } from '../../part/dump-part.js';
import { block } from './blocks.js';
import type { SchemaObject } from './object.js';

/**
 * The server writes no schema before a name that the search path finds, so the steps need that path too. What is in the
 * first schema goes to the first schema of whoever migrates, as a tenant's tables should, unless it cannot be moved.
 */
export async function withSearchPath(
  dump: DumpContext,
  objects: readonly SchemaObject[],
  steps: readonly DumpStep[],
): Promise<readonly DumpStep[]> {
  const rows = await read<{ name: string }>(
    dump.db,
    sql`select quote_ident(unnest(current_schemas(false))) as name`,
  );
  const path = rows.map(({ name }) => name);
  const [first = 'public', ...others] = path;
  const isFixed =
    first !== 'public' &&
    (objects.some(({ kind, schema }) => schema === 'public' && kind !== 'schema') ||
      steps.some((step) => 'up' in step && step.up.some((statement) => statement.includes(`${first}.`))));
  if (!isFixed && others.length === 0) return steps;

  const setting = isFixed
    ? `set local search_path = ${path.join(', ')}`
    : `select set_config('search_path', current_setting('search_path') || ${dump.text(`, ${others.join(', ')}`)}, true)`;
  // IF NOT EXISTS would need the right to create schemas even where this one is there.
  const create = block([
    `    if to_regnamespace(${dump.text(first)}) is null then create schema ${first}; end if;`,
  ]);
  return [{ up: isFixed ? [create, setting] : [setting] }, ...steps, { up: [], down: [setting] }];
}
