import type {
  ColumnDefinition,
  Dialect,
  ExpressionNode,
  SelectNode,
  TableNode,
  ValueType,
} from '@relset/sql-ast/plugin';
import type { AssociationsPart } from '../types/part.js';

/** Some keys, each as the list of its parts. */
export type KeyValues = readonly (readonly unknown[])[];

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
  readonly sql: KeySql;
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

/** A database's part, with the further departures from standard SQL that the built-in databases need. */
export interface KeySql extends AssociationsPart {
  /** Whether texts are compared by the collation of the left side alone: not by types, nor through a CASE. */
  readonly leftCollationWins?: boolean | undefined;
  /** Whether an EXISTS runs once for each row, and never as a join. */
  readonly existsRunsPerRow?: boolean | undefined;
  /** Where the left collation wins, the condition that both keys have the same. */
  collateAlike?(pairing: Pairing): ExpressionNode;
  /** The condition of an EXISTS between the two keys, where `equal` alone would not do. */
  existsCondition?(pairing: Pairing, equal: ExpressionNode): ExpressionNode;
  /** Takes the place of the whole of `keyList`. */
  keyList?(pairing: Pairing, keys: KeyValues): SelectNode;
  /** A shorter form of `keyList`, for keys that are not loose. */
  exactKeyList?(keys: KeyValues, types: readonly ValueType[]): SelectNode;
}

export function definitionsOf({ table, key }: Side): ColumnDefinition[] {
  return key.map((name) => table.definition!.columns.get(name)!);
}

/** The types in which the parts of a given key are bound. */
export function boundTypes({ sought, given, loose, joinable }: Pairing): ColumnDefinition[] {
  const others = definitionsOf(given);
  return definitionsOf(sought).map((own, i) => (loose[i] && joinable ? others[i]! : own));
}

/** Whether the sought column alone says what is equal, as it does for a bound value. */
export function bindsAsItIs({ isLoose, joinable, sql, givenLeads }: Pairing): boolean {
  return !isLoose || !joinable || (!!sql.leftCollationWins && !givenLeads);
}

/** For each part of a given key, the side whose column lends it a type and a collation. */
export function typingSides(pairing: Pairing): Side[] {
  return pairing.loose.map((isLoose) => (isLoose && !bindsAsItIs(pairing) ? pairing.given : pairing.sought));
}
