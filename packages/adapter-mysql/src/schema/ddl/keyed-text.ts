import type { IndexSpec, TableConstraint, TableContext } from '@relset/schema/plugin';
import { isWhole } from '@relset/sql-ast/dialect';
import {
  type ColumnDefinition,
  columnConstraints,
  type Dialect,
  referenceTarget,
  tokenize,
} from '@relset/sql-ast/plugin';
import { KEYED_TEXT_SIZE } from '../../dialect/types.js';
import { literal } from '../../dialect/values.js';
import { membersOf } from '../catalogue/describe-table.js';
import type { StoredColumn, StoredTable } from '../catalogue/stored-table.js';
import { isLong, isText, normalType, sizeOf } from '../column-types.js';
import { sameName } from '../sql-text.js';
import { indexKind, prefixOf } from './index-sql.js';

// No key can hold a TEXT or BLOB column whole, and a key on a prefix would take two values for one. So such a column
// becomes VARCHAR or VARBINARY, and the server refuses a longer value.

/** A key has 3,072 bytes, and a character counts as four. */
const KEY_LENGTH = 768;

/** The length of each long column in a key that has these types. */
export function keyedLength(types: readonly string[]): number {
  const lengthOf = (type: string): number =>
    /^(var)?(char|binary)/.test(type) ? sizeOf(type)! : /^decimal/.test(type) ? 8 : 2;
  const others = types.filter((type) => !isLong(type));
  const room = others.reduce((sum, type) => sum - lengthOf(normalType(type)), KEY_LENGTH);
  const length = Math.floor(room / (types.length - others.length));
  // Without room, the server's error about the key's length says it best.
  return length > 0 ? Math.min(KEYED_TEXT_SIZE, length) : KEYED_TEXT_SIZE;
}

export function keyedType(type: string, length: number): string {
  return `${isText(type) ? 'varchar' : 'varbinary'}(${length})`;
}

/** The names of the columns that a key or an index holds or computes with. It may have other words too. */
export function keyedNames(spec: IndexSpec | TableConstraint, at: TableContext): string[] {
  if (spec.type !== 'index') return 'columns' in spec ? at.names(spec.columns) : [];
  if (indexKind(spec) === 'fulltext') return [];
  return spec.terms.flatMap(({ value }) => {
    const text = at.sql(value);
    if (prefixOf(text)) return [];
    const tokens = [...tokenize(text, at.ddl.dialect)];
    const isCall = (i: number): boolean => tokens[i + 1]?.value === '(';
    // These give something short of a text of any length.
    if (isCall(0) && /^(md5|sha[12]?|crc32|(char_)?length|left|cast|unhex)$/.test(tokens[0]!.value))
      return [];
    return tokens.flatMap(({ kind, value }, i) =>
      (kind === 'name' || kind === 'word') && !isCall(i) ? value : [],
    );
  });
}

/** A column of a definition, with the length that its keys give it and the collation or sign of the key that it refers to. */
export function storedColumn(defined: ColumnDefinition, at: TableContext): ColumnDefinition {
  const { dialect } = at.ddl;
  const column = withOwnMembers(defined, dialect);
  const type = dialect.typeName(column);
  const specs = [...columnConstraints(column), ...(at.definition?.constraints ?? [])];
  // The server refuses a foreign key between two collations, or between a signed and an unsigned number.
  const key = referredKey(column, specs);
  if (isWhole(column) && key?.family === column.family)
    return { ...column, sqlType: column.sqlType ?? key.sqlType };
  if (!isLong(type) && !isText(type)) return column;
  const collation = column.collation ?? key?.collation;
  const isUnsized =
    isLong(type) &&
    column.size === undefined &&
    column.family !== 'custom' &&
    type === dialect.typeName({ family: column.family });

  const columns = [defined, ...(at.definition?.columns.values() ?? [])];
  const lengths = (isUnsized ? specs : [])
    .map((spec) =>
      keyedNames(spec, at).flatMap((name) => columns.find((each) => sameName(each.name, name)) ?? []),
    )
    .filter((keyed) => keyed.includes(defined))
    .map((keyed) => keyedLength(keyed.map((each) => dialect.typeName(each))));
  if (lengths.length === 0) return { ...column, collation };
  const size = Math.min(...lengths);
  const sized = column.family === 'text' ? { size, sqlType: undefined } : { sqlType: keyedType(type, size) };
  return { ...column, collation, ...sized };
}

/** `generate` states the values of an ENUM twice. Where only those of `t.enum` are edited, the type follows them. */
function withOwnMembers(column: ColumnDefinition, dialect: Dialect): ColumnDefinition {
  const [type, { values }] = [dialect.typeName(column), column];
  if (!values || !/^enum *\(/i.test(type)) return column;
  const members = membersOf(type, dialect);
  if (members.length === values.length && members.every((member) => values.includes(member))) return column;
  return { ...column, sqlType: `enum(${values.map((value) => literal(value)).join()})` };
}

function referredKey(
  { property }: ColumnDefinition,
  specs: readonly (IndexSpec | TableConstraint)[],
): ColumnDefinition | undefined {
  for (const spec of specs)
    if (spec.type === 'foreignKey' && spec.columns.includes(property))
      return referenceTarget(spec).columns[spec.columns.indexOf(property)];
  return undefined;
}

/** The long columns of a table that a new key needs shorter. */
export function shortenedFor(
  spec: IndexSpec | TableConstraint,
  table: StoredTable,
  at: TableContext,
): StoredColumn[] {
  const names = keyedNames(spec, at);
  const keyed = table.columns.filter(({ name }) => names.some((each) => sameName(each, name)));
  const length = keyedLength(keyed.map(({ type }) => type));
  return keyed
    .filter(({ type }) => isLong(type))
    .map((column) => ({ ...column, type: keyedType(column.type, length) }));
}
