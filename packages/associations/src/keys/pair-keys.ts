import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { UnsupportedError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  type Dialect,
  node,
  NONE,
  type TableDefinition,
} from '@relset/sql-ast/plugin';
import { keySqlOf, STANDARD } from '../databases.js';
import { isUnique, refersTo } from './inference.js';
import { definitionsOf, type Pairing, type Side } from './pairing.js';

/** What the kind of an association knows of two keys. */
export interface PairingOptions {
  /** The side that the other is taken to refer to, unless the definitions show otherwise. */
  readonly referenced: 'sought' | 'given';
  readonly joinable?: boolean | undefined;
}

const TEXT_TYPE = /text|char/i;
const EXACT_TYPE = /^(uuid|(small|big)?int(eger|\d)?|bytea|blob)$/i;

function isLoosePart(dialect: Dialect, columns: readonly ColumnDefinition[]): boolean {
  const { enumsAreText } = keySqlOf(dialect);
  const isText = ({ family }: ColumnDefinition): boolean =>
    family === 'text' || (family === 'enum' && !!enumsAreText);
  if (!columns.every((column) => isText(column) || column.family === 'custom')) return false;
  const names = columns.map((column) => (isText(column) ? 'text' : dialect.typeName(column)));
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
  const sql = keySqlOf(dialect);
  // Standard SQL gives such a comparison no meaning, so the two directions of an association might disagree.
  const clash = own.find(({ collation }, i) => loose[i] && collation !== others[i]!.collation);
  if (clash && sql === STANDARD) {
    const advice = `Declare the same collation for "${clash.property}" of "${sought.table.name}" and the key that it matches.`;
    throw new UnsupportedError('an association between keys of different collations', dialect.title, advice);
  }
  return {
    dialect,
    sql,
    sought: unscoped(sought, '_rsought'),
    given: unscoped(given, '_rgiven'),
    loose,
    isLoose,
    givenLeads: isLoose && joinable && !!sql.leftCollationWins && leadsByGiven(sought, given, options),
    joinable,
  };
}
