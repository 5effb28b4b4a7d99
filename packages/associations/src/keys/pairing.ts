import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import {
  type ColumnDefinition,
  type Dialect,
  node,
  NONE,
  type TableDefinition,
  type TableNode,
} from '@relset/sql-ast/plugin';
import { isUnique, refersTo } from './inference.js';

/** Some columns of one table. */
export interface Side {
  readonly table: TableNode;
  readonly key: readonly string[];
}

/**
 * Two keys that a join would compare: rows are `sought` by one, with values that were read from the `given` one.
 *
 * Whether two texts are equal depends on the types and collations of both columns, and a definition need not tell
 * them. So a part that is text is `loose`: JavaScript never compares it, and in SQL its value always takes the
 * type of the column that it came from.
 */
export interface Pairing {
  readonly dialect: Dialect;
  readonly sought: Side;
  readonly given: Side;
  /** For each part, whether only the database can match it. */
  readonly loose: readonly boolean[];
  readonly isLoose: boolean;
  /** Whether the given key's collation applies, in a database that takes the left side's. */
  readonly givenLeads: boolean;
  /** Whether one statement can name both tables. If not, there is no join, and the sought column decides alone. */
  readonly joinable: boolean;
}

/** What the kind of an association knows of two keys. */
export interface PairingOptions {
  /** The side that the other is taken to refer to, unless the definitions show otherwise. */
  readonly referenced: 'sought' | 'given';
  readonly joinable?: boolean;
}

const TEXT_TYPE = /text|char/i;
const EXACT_TYPE = /^(uuid|(small|big)?int(eger|\d)?|bytea|blob)$/i;

export function definitionsOf({ table, key }: Side): ColumnDefinition[] {
  return key.map((name) => table.definition!.columns.get(name)!);
}

function isLoosePart(dialect: Dialect, columns: readonly ColumnDefinition[]): boolean {
  if (!columns.every(({ family }) => family === 'text' || family === 'custom')) return false;
  const names = columns.map((column) => (column.family === 'text' ? 'text' : dialect.typeName(column)));
  // Two unlike custom types may have no operator between them, and then only their codecs can match them.
  return (
    names.every((name) => TEXT_TYPE.test(name)) || (names[0] === names[1] && !EXACT_TYPE.test(names[0]!))
  );
}

/** A foreign key goes by the collation of the column that it refers to. Without one, a declared collation wins. */
function leadsByGiven(sought: Side, given: Side, { referenced }: PairingOptions): boolean {
  const tableOf = ({ table }: Side): TableDefinition => table.definition!;
  const claims = [
    (own: Side, other: Side) => refersTo(tableOf(other), other.key, tableOf(own), own.key),
    (own: Side) => definitionsOf(own).some(({ collation }) => collation !== undefined),
    (own: Side) => isUnique(tableOf(own), own.key),
  ];
  const telling = claims.find((claim) => claim(given, sought) !== claim(sought, given));
  return telling ? telling(given, sought) : referenced === 'given';
}

function unscoped({ table, key }: Side, alias: string): Side {
  return { table: node({ ...table, alias, scopes: NONE }), key };
}

/** How `db`, which has the sought table, matches two keys. */
export function pairingOf(db: Database, sought: Side, given: Side, options: PairingOptions): Pairing {
  const dialect = dialectOf(db);
  const { joinable = true } = options;
  const own = definitionsOf(sought);
  const others = joinable ? definitionsOf(given) : own;
  const loose = own.map((column, i) => isLoosePart(dialect, [column, others[i]!]));
  const isLoose = loose.includes(true);
  return {
    dialect,
    sought: unscoped(sought, '_rsought'),
    given: unscoped(given, '_rgiven'),
    loose,
    isLoose,
    givenLeads: isLoose && joinable && dialect.name === 'sqlite' && leadsByGiven(sought, given, options),
    joinable,
  };
}

/** The types in which the parts of a given key are bound. */
export function boundTypes({ sought, given, loose, joinable }: Pairing): ColumnDefinition[] {
  const others = definitionsOf(given);
  return definitionsOf(sought).map((own, i) => (loose[i] && joinable ? others[i]! : own));
}
