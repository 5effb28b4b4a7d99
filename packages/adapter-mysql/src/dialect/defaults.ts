import { UnsupportedError } from '@relset/sql-ast';
import { type Dialect, quoteTable } from '@relset/sql-ast/plugin';
import { parseTable } from '../schema/catalogue/parse-table.js';

/** Where an update has a join or a subquery, the server takes DEFAULT for NULL if the default is an expression. */
export async function readDefault(
  this: Dialect,
  ...[run, table, column]: Parameters<NonNullable<Dialect['readDefault']>>
): Promise<string> {
  const [row] = await run(`show create table ${quoteTable(this, table)}`, []);
  const statement = row?.['Create Table'];
  if (typeof statement !== 'string') return 'default';
  const { columns } = parseTable(statement, {
    dialect: this,
    schema: table.schema ?? '',
    collationOf: () => '',
    mended: (item) => item,
  });
  const text = columns.find(({ name }) => name.toLowerCase() === column.toLowerCase())?.default;
  if (text === undefined || /^'[^]*'$/.test(text)) return 'default';
  // The server prints a question mark for each byte of a character beyond U+FFFF.
  if (text.includes('????'))
    throw new UnsupportedError(
      `defaultValue() for "${column}" in an update`,
      'MySQL',
      'Give the value itself.',
    );
  return `(${text})`;
}
