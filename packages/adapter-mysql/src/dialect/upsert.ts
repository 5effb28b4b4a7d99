import { UnsupportedError } from '@relset/sql-ast';
import type { Piece, Upsert } from '@relset/sql-ast/dialect';
import {
  columnOf,
  type ConflictNode,
  type InsertNode,
  quoteTable,
  type Renderer,
} from '@relset/sql-ast/plugin';

/** The text that an upsert fails to read as a UUID, when another key than its target refuses a row. */
export const OTHER_KEY = 'relset_other_key';

/** The variable in which an upsert counts the rows that it skips. The server's own count takes them for written. */
export const SKIPPED = '@relset_skipped';

/** Whether the condition held for the row as it was. Later assignments would see what earlier ones did. */
const UPDATES = '@relset_updates';

const EXCLUDED_COLUMN = /`excluded`\.(`(?:[^`]|``)+`)/g;

/** ON DUPLICATE KEY fires for any unique key, so its first assignment checks that it was the target. */
export function upsert(renderer: Renderer, { node, insert, set, where }: Upsert): string {
  const table = quoteTable(renderer.dialect, { name: node.table.name });
  const inserted = node.columns.map(({ name }) => renderer.identifier(name));
  const target = targetOf(node, node.conflict!).map((name) => renderer.identifier(name));
  // The alias of the new row has only the columns that the insert lists.
  const withDefaults = (text: string): string =>
    text.replace(EXCLUDED_COLUMN, (whole, name: string) =>
      inserted.includes(name) ? whole : `values(${name})`,
    );

  const steps: Piece[] = [];
  if (target.length > 0) {
    const same = target.map((name) => `${table}.${name} = \`excluded\`.${name}`).join(' and ');
    steps.push(() => `uuid_to_bin(if(${same}, null, '${OTHER_KEY}'))`);
  }
  if (set.length === 0) steps.push(() => `${SKIPPED} := ${SKIPPED} + 1`);
  else if (where) steps.push(() => `${SKIPPED} := ${SKIPPED} + 1 - (${UPDATES} := (${where()}) is true)`);

  const first = inserted[0] ?? target[0] ?? set[0]?.column ?? anyColumn(renderer, node);
  const assignments = steps.map((step) => `${first} = if((${step()}) <=> -1, null, ${table}.${first})`);
  for (const { column, value } of set) {
    const text = value();
    const given = text === 'default' ? `default(${table}.${column})` : text;
    assignments.push(`${column} = ${where ? `if(${UPDATES}, ${given}, ${table}.${column})` : text}`);
  }
  return `${insert} on duplicate key update ${withDefaults(assignments.join(', '))}`;
}

function targetOf({ table }: InsertNode, { target, where }: ConflictNode): string[] {
  if (where) throw new UnsupportedError('partial indexes', 'MySQL', 'Leave `where` out of onConflict().');
  return target.map((term) => {
    if (term.kind === 'column') return term.name;
    if (term.kind === 'name') return columnOf(table, term.property).name;
    throw new UnsupportedError(
      'an expression as the target of onConflict()',
      'MySQL',
      'Give a generated column a unique key, and name that.',
    );
  });
}

function anyColumn(renderer: Renderer, { table }: InsertNode): string {
  const [column] = table.definition?.columns.values() ?? [];
  return renderer.identifier(column?.name ?? '_rowid');
}
