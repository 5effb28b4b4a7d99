import { UsageError } from '@relset/sql-ast';
import { columnDefinition, kindOf, referenceTarget, type TableDefinition } from '@relset/sql-ast/plugin';

/** Columns of one table, and the columns of another that they equal. */
export interface KeyPair {
  readonly key: readonly string[];
  readonly primaryKey: readonly string[];
}

export function sameTable(a: TableDefinition, b: TableDefinition): boolean {
  return a === b || (a.name === b.name && a.schema === b.schema);
}

export function sameKey(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

/** An option that names one column of a table or several. */
export function columnList(what: string, table: TableDefinition, given: unknown): string[] | undefined {
  if (given === undefined) return undefined;
  const names: unknown[] = Array.isArray(given) ? given : [given];
  if (names.length === 0 || names.some((name) => typeof name !== 'string'))
    throw new UsageError(`${what} is a column's name or a list of them, but got ${kindOf(given)}.`);
  return names.map((name) => columnDefinition(table, name as string).property);
}

function foreignKeys(from: TableDefinition, to: TableDefinition): KeyPair[] {
  return from.constraints.flatMap((constraint) => {
    if (constraint.type !== 'foreignKey') return [];
    const { table, columns } = referenceTarget(constraint);
    if (!sameTable(table, to)) return [];
    const primaryKey = columns.length > 0 ? columns.map((column) => column.property) : to.primaryKey;
    return [{ key: constraint.columns, primaryKey }];
  });
}

/** Whether the definition of `from` has a foreign key between just these columns. */
export function refersTo(
  from: TableDefinition,
  key: readonly string[],
  to: TableDefinition,
  primaryKey: readonly string[],
): boolean {
  return foreignKeys(from, to).some((pair) => sameKey(pair.key, key) && sameKey(pair.primaryKey, primaryKey));
}

/** What a caller knows of a pair of keys. `names` are those of its two options. */
export interface PairOptions {
  readonly names: readonly [key: string, primaryKey: string];
  readonly key: unknown;
  readonly primaryKey: unknown;
  /** Columns of `from` that already serve the other side of a link. */
  readonly taken?: readonly string[] | undefined;
  /** Whether `to` may be the one that refers to `from`, as on the way through a table that is no link table. */
  readonly eitherWay?: boolean | undefined;
}

/** The columns of `from` that equal columns of `to`. What the options leave out comes from `references`. */
export function keyPair(from: TableDefinition, to: TableDefinition, options: PairOptions): KeyPair {
  const [keyName, primaryName] = options.names;
  const key = columnList(keyName, from, options.key);
  const primaryKey = columnList(primaryName, to, options.primaryKey);
  const fits = (pair: KeyPair): boolean =>
    (key ? sameKey(pair.key, key) : !sameKey(pair.key, options.taken ?? [])) &&
    (!primaryKey || sameKey(pair.primaryKey, primaryKey));
  let found = key && primaryKey ? [{ key, primaryKey }] : foreignKeys(from, to).filter(fits);
  if (found.length === 0 && options.eitherWay) {
    found = foreignKeys(to, from)
      .map((pair) => ({ key: pair.primaryKey, primaryKey: pair.key }))
      .filter(fits);
  }
  if (found.length === 0 && key) found = [{ key, primaryKey: to.primaryKey }];
  if (found.length !== 1) {
    const keys = found.map((pair) => `${pair.key.join(', ')} to ${pair.primaryKey.join(', ')}`);
    const known = found.length === 0 ? 'no foreign key' : `several foreign keys (${keys.join('; ')})`;
    throw new UsageError(`"${from.name}" has ${known} to "${to.name}". Give ${key ? primaryName : keyName}.`);
  }
  const pair = found[0]!;
  if (pair.key.length !== pair.primaryKey.length) {
    throw new UsageError(
      `${keyName} has ${pair.key.length} column(s), and the key of "${to.name}" ${pair.primaryKey.length}. Give a ${primaryName} of the same length.`,
    );
  }
  return pair;
}

/** Whether the definition says that no two rows have the same values in these columns. */
export function isUnique(table: TableDefinition, columns: readonly string[]): boolean {
  return table.constraints.some((constraint) => {
    if (constraint.type === 'primaryKey' || constraint.type === 'unique')
      return constraint.columns.every((column) => columns.includes(column));
    if (constraint.type !== 'index' || !constraint.unique || constraint.where !== undefined) return false;
    return constraint.terms.every(({ value }) => 'property' in value && columns.includes(value.property));
  });
}

/** Whether the definition has an index that starts with this column. */
export function isIndexed(table: TableDefinition, column: string): boolean {
  return table.constraints.some((constraint) => {
    if (constraint.type === 'primaryKey' || constraint.type === 'unique')
      return constraint.columns[0] === column;
    if (constraint.type !== 'index' || constraint.where !== undefined) return false;
    const { value } = constraint.terms[0]!;
    return 'property' in value && value.property === column;
  });
}
