import { sql, UsageError } from '@relset/sql-ast';
import { read } from '../../introspection/read.js';
import type { ColumnInfo, TableInfo } from '../../introspection/types.js';
import type { TableContext } from '../../part/ddl-part.js';
import { type Conversion, isNumber, isTemporal, unitIn } from '../conversions.js';
import { storedObjects } from '../stored-objects.js';
import { namesIn, sameName, tokenTree } from '../tokens.js';
import { epochOf, unitOf } from './recognize.js';
import { sampleDefault } from './sample.js';

const KEEPS_NUMBERS = ['integer', 'bigint', 'real', 'decimal', 'custom'];

/** Refuses to read a column's numbers as moments in a unit that is unknown, or that their size speaks against. */
export async function checkUnit(at: TableContext, column: ColumnInfo, conversion: Conversion): Promise<void> {
  const { from, to } = conversion;
  const unit = unitIn(conversion);
  if (KEEPS_NUMBERS.includes(to.family) || (!unit && !isTemporal(from))) return;
  const value = at.quote(column.name);
  const [row] = await read<{ least: number | null; greatest: number | null }>(
    at.ddl.db,
    sql.raw(`select min(cast(${value} as real)) as least, max(cast(${value} as real)) as greatest
      from ${at.quoted} where ${isNumber(value)}`),
  );
  const numbers = [row!.least, row!.greatest, ...(await sampleDefault(at.ddl.db, column.default))].filter(
    (number) => typeof number === 'number',
  );
  if (numbers.length === 0) return;
  // A definition is believed about the moments near 1970, whose size says little.
  const telling = epochOf(from) ? [Math.max(...numbers.map(Math.abs))] : numbers;
  if (unit && telling.every((number) => (unitOf(number) ?? unit) === unit)) return;
  throw new UsageError(
    `"${column.name}" in "${at.name}" holds numbers ${unit ? `that do not look like '${unit}'` : 'of an unknown unit'}, ` +
      'so nothing was changed. Give alterTable() a definition whose storedAs() says how the column is stored now, ' +
      'or convert the values with the option `using`.',
  );
}

/** Refuses a change of form under SQL that was written for the old one, such as `active = 't'`. */
export async function checkDependents(
  { ddl }: TableContext,
  table: TableInfo,
  column: ColumnInfo,
  { from, to }: Conversion,
): Promise<void> {
  const keepsNumbers =
    KEEPS_NUMBERS.includes(to.family) || (from && KEEPS_NUMBERS.includes(from.family) && epochOf(to));
  if (from?.storedAs === to.storedAs || (keepsNumbers && unitIn({ from, to }))) return;
  const mentions = (text: string | null | undefined, name = column.name): boolean =>
    namesIn(tokenTree(text ?? '')).some((used) => sameName(used, name));
  const [dependent] = [
    ...table.columns
      .filter((each) => (each === column ? each.generated : mentions(each.generated?.expression)))
      .map(({ name }) => `the generated column "${name}"`),
    ...table.checkConstraints
      .filter(({ expression }) => !column.enumValues && mentions(expression))
      .map(({ name }) => (name === null ? 'a check' : `the check "${name}"`)),
    ...table.indexes
      .filter(({ where, terms }) => mentions(where) || terms.some(({ expression }) => mentions(expression)))
      .map(({ name }) => `the index "${name}"`),
    ...(await storedObjects(ddl.db, table.schema))
      .filter(({ type }) => type === 'view' || type === 'trigger')
      .filter(({ text }) => mentions(text) && mentions(text, table.name))
      .map(({ type, name }) => `the ${type} "${name}"`),
  ];
  if (dependent === undefined) return;
  throw new UsageError(
    `The stored form of "${column.name}" in "${table.name}" cannot change, since ${dependent} was written for ` +
      'the old one. Drop that first, and add it again afterwards.',
  );
}
