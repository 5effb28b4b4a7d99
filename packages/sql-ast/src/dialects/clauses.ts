import type { Renderer } from '../compile/renderer.js';
import type { OrderNode } from '../nodes/expression-nodes.js';
import type { InsertNode } from '../nodes/statement-nodes.js';

/** Renders an operand. Each call binds its values anew, so calls must follow the order of the text. */
export type Piece = () => string;

/** A quoted column, and its new value. */
export interface Assignment {
  readonly column: string;
  readonly value: Piece;
}

/** An insert with `onConflict`. Its assignments and condition know the new row as the table `excluded`. */
export interface Upsert {
  readonly node: InsertNode;
  /** The statement as far as its last row. */
  readonly insert: string;
  /** What names the unique key after ON CONFLICT, with a space before it. It may be empty. */
  readonly target: Piece;
  /** Empty where a conflicting row is skipped. */
  readonly set: readonly Assignment[];
  readonly where: Piece | undefined;
}

/** An update or a delete with a join, a limit or a lock. A select picks its rows, and has to run once. */
export interface JoinedChange {
  /** The WITH clause and a space, with one more CTE if it is given. It may be empty. */
  readonly with: (extra?: Piece) => string;
  /** The table and its alias. */
  readonly table: string;
  /** The select, and the quoted name by which the other pieces know it. */
  readonly picked: { readonly name: string; readonly query: Piece };
  /** Undefined for a delete. */
  readonly set: readonly Assignment[] | undefined;
  /** Whether `set` reads columns of the select. */
  readonly readsPicked: boolean;
  /** The table's key and the select's, each as a list of columns. */
  readonly keys: readonly [own: string, picked: string];
  /** A further condition on the table's rows. */
  readonly where: Piece | undefined;
}

/** The clauses that a dialect may write in its own way. */
export interface Clauses {
  /** A name that is known to be valid, in quotes. */
  quote(name: string): string;
  /** A term of ORDER BY. With `nulls`, a dialect's own hook gets the expression, and never a column's position. */
  orderTerm(value: Piece, order: Pick<OrderNode, 'descending' | 'nulls'>): string;
  upsert(renderer: Renderer, upsert: Upsert): string;
  joinedChange(renderer: Renderer, change: JoinedChange): string;
  /** The script that begins a savepoint, keeps its work, or undoes its work and removes it. */
  savepoint(action: 'begin' | 'commit' | 'rollback', name: string): string;
}

export function setList(set: readonly Assignment[]): string {
  return set.map(({ column, value }) => `${column} = ${value()}`).join(', ');
}

/** How each clause is written where a dialect does not say. */
export const defaultClauses: Clauses = Object.freeze({
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  orderTerm: (value, { descending, nulls }) =>
    value() + (descending ? ' desc' : '') + (nulls ? ` nulls ${nulls}` : ''),
  upsert(_renderer, { insert, target, set, where }) {
    const head = `${insert} on conflict${target()}`;
    if (set.length === 0) return `${head} do nothing`;
    return `${head} do update set ${setList(set)}${where ? ` where ${where()}` : ''}`;
  },
  joinedChange(_renderer, { with: ctes, table, picked: { name, query }, set, readsPicked, keys, where }) {
    let text = ctes(() => `${name} as materialized (${query()})`);
    text += set ? `update ${table} set ${setList(set)}` : `delete from ${table}`;
    text += readsPicked
      ? ` from ${name} where (${keys[0]}) = (${keys[1]})`
      : ` where (${keys[0]}) in (select ${keys[1]} from ${name})`;
    return where ? `${text} and ${where()}` : text;
  },
  savepoint: (action, name) =>
    ({
      begin: `savepoint ${name}`,
      commit: `release savepoint ${name}`,
      rollback: `rollback to savepoint ${name}; release savepoint ${name}`,
    })[action],
} satisfies Clauses);
