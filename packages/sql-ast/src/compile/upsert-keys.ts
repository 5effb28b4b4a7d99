import type { InsertNode } from '../nodes/statement-nodes.js';
import { isTemporal } from '../values/value-type.js';
import type { Compiler } from './compiler.js';
import { quoteTable } from './identifiers.js';

/**
 * The rows of an upsert, with each key spelled as the table already has it. A unique index compares spellings, and
 * would take `10:30:00` for another key than `10:30:00.000`.
 */
export function withStoredKeys(c: Compiler, { table, columns, conflict }: InsertNode, rows: string): string {
  const target = conflict!.target.map((term) =>
    term.kind === 'column' || term.kind === 'name' ? term.property : undefined,
  );
  const keys = (target.length > 0 ? target : (table.definition?.primaryKey ?? [])).map((property) =>
    columns.findIndex((column) => column.property === property),
  );
  const spelled = keys.filter((index) => {
    const type = columns[index]?.type;
    return isTemporal(type) && c.dialect.normalForm(c, type);
  });
  if (spelled.length === 0 || keys.includes(-1)) return rows;

  const [storedRows, givenRows] = [c.identifier('relset_stored'), c.identifier('relset_given')];
  const names = columns.map((_, index) => c.identifier(`c${index}`));
  const stored = (index: number): string => `${storedRows}.${c.identifier(columns[index]!.name)}`;
  const given = (index: number): string => `${givenRows}.${names[index]}`;
  const matches = keys.map((index) => {
    const column = columns[index]!;
    const left = { sql: () => stored(index), type: column.type, node: column };
    const right = { sql: () => given(index), type: column.type };
    const equal = spelled.includes(index) ? c.dialect.comparison(c, left, right) : undefined;
    return equal?.('=') ?? `${left.sql()} = ${right.sql()}`;
  });
  const found = `from ${quoteTable(c.dialect, table)} as ${storedRows} where ${matches.join(' and ')} limit 1`;
  const cells = columns.map((_, index) =>
    spelled.includes(index) ? `coalesce((select ${stored(index)} ${found}), ${given(index)})` : given(index),
  );
  return `with ${givenRows} (${names.join(', ')}) as (${rows}) select ${cells.join(', ')} from ${givenRows} where true`;
}
