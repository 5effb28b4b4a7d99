import { type OutputColumn, quoteName, sqliteDialect, type ValueType } from '@relset/sql-ast/plugin';
import { converted } from '../conversions.js';

/** A query whose columns have the stored forms of `targets`. A column without a target stays as it is. */
export function inForms(
  query: string,
  columns: readonly OutputColumn[],
  targets: readonly (ValueType | undefined)[],
): string {
  const names = columns.map(({ name }) => quoteName(sqliteDialect, name));
  const items = columns.map(({ type: from }, i) => {
    const [name, to] = [names[i]!, targets[i]];
    const alike = !to || (from?.storedAs === to.storedAs && (!to.storedAs || from?.family === to.family));
    return alike ? name : `${converted(name, { from, to })} as ${name}`;
  });
  return items.every((item, i) => item === names[i]) ? query : `select ${items.join(', ')} from (${query})`;
}
