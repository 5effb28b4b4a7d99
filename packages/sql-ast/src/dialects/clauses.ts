import type { Renderer } from '../compile/renderer.js';
import type { OrderNode } from '../nodes/expression-nodes.js';
import type { InsertNode } from '../nodes/statement-nodes.js';
import type { ValueType } from '../values/value-type.js';

/** Renders an operand. Each call binds its values anew, so calls must follow the order of the text. */
export type Piece = () => string;

/** A quoted column, and its new value. */
export interface Assignment {
  readonly column: string;
  readonly value: Piece;
}

/** A call of a function. Each optional part is without its keywords. */
export interface FunctionCall {
  readonly name: string;
  /** null stands for `*`. */
  readonly args: readonly Piece[] | null;
  readonly distinct: boolean;
  readonly order: Piece | undefined;
  readonly filter: Piece | undefined;
  readonly over: Piece | undefined;
}

/** An insert as far as its last row. */
export interface Insert {
  readonly node: InsertNode;
  /** The WITH clause and a space. It may be empty. */
  readonly with: Piece;
  /** The quoted table, and its alias unless the dialect has an `insert` of its own. */
  readonly table: string;
  /** The quoted columns. */
  readonly columns: readonly string[];
  /** VALUES or a query. Undefined for one row of defaults. */
  readonly rows: Piece | undefined;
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
  /** A term of ORDER BY. With `nulls` or for JSON, a dialect's own hook gets the expression, and never a column's position. */
  orderTerm(value: Piece, order: Pick<OrderNode, 'descending' | 'nulls'>, type?: ValueType): string;
  call(renderer: Renderer, call: FunctionCall): string;
  /** A query for rows of `width` cells, each row in parentheses. Its columns are `column1`, `column2` and so on. */
  values(rows: readonly string[], width: number): string;
  insert(renderer: Renderer, insert: Insert): string;
  upsert(renderer: Renderer, upsert: Upsert): string;
  joinedChange(renderer: Renderer, change: JoinedChange): string;
  /** The script that begins a savepoint, keeps its work, or undoes its work and removes it. */
  savepoint(action: 'begin' | 'commit' | 'rollback', name: string): string;
}

/** Assignments as they stand after SET. */
export function setList(set: readonly Assignment[]): string {
  return set.map(({ column, value }) => `${column} = ${value()}`).join(', ');
}

/** How each clause is written where a dialect does not say. */
export const defaultClauses: Clauses = Object.freeze({
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  orderTerm: (value, { descending, nulls }) =>
    value() + (descending ? ' desc' : '') + (nulls ? ` nulls ${nulls}` : ''),
  call(_renderer, { name, args, distinct, order, filter, over }) {
    const list = args ? args.map((arg) => arg()).join(', ') : '*';
    let text = `${name}(${distinct ? 'distinct ' : ''}${list}${order ? ` order by ${order()}` : ''})`;
    if (filter) text += ` filter (where ${filter()})`;
    return over ? `${text} over (${over()})` : text;
  },
  values: (rows) => `values ${rows.join(', ')}`,
  insert({ dialect }, { node, with: ctes, table, columns, rows }) {
    const head = `${ctes()}insert into ${table} `;
    if (columns.length === 0) return head + (rows?.() ?? 'default values');
    const overrides = node.overriding && dialect.extras?.includes('OVERRIDING SYSTEM VALUE');
    return `${head}(${columns.join(', ')}) ${overrides ? 'overriding system value ' : ''}${rows!()}`;
  },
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
