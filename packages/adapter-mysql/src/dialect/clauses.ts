import { UnsupportedError } from '@relset/sql-ast';
import { type BulkRows, type Insert, type JoinedChange, type Piece, setList } from '@relset/sql-ast/dialect';
import type { OrderNode, Renderer, ValueType } from '@relset/sql-ast/plugin';
import { jsonRank } from './comparisons.js';
import { typedParameter } from './values.js';

/** NULL is the least value. The other order takes a term of its own, which no index serves. */
export function orderTerm(
  value: Piece,
  { descending, nulls }: Pick<OrderNode, 'descending' | 'nulls'>,
  type?: ValueType,
): string {
  const direction = descending ? ' desc' : '';
  const before = nulls === (descending ? 'first' : 'last') ? `(${value()}) is null${direction}, ` : '';
  // Inside GROUP_CONCAT, JSON sorts as text, so numbers get a term of their own.
  const number = (): string => `if(${jsonRank(value())} = 2, ${value()} + 0e0, null)`;
  const kind = type?.family === 'json' ? `${jsonRank(value())}${direction}, ${number()}${direction}, ` : '';
  const text = value();
  // A number that is sent as a literal would be the position of a column.
  return `${before}${kind}${text === '?' ? 'coalesce(?)' : text}${direction}`;
}

export function values(rows: readonly string[], width: number): string {
  const names = Array.from({ length: width }, (_, index) => `\`column${index + 1}\``);
  return `select * from (values row${rows.join(', row')}) as \`relset_values\` (${names.join(', ')})`;
}

/** Text stays a literal, so that it is compared under the collation of the column that it meets. */
export function typedRows(renderer: Renderer, { columns, types = [] }: BulkRows): string {
  const rows = columns[0]!.map((_, row) => {
    const cells = columns.map((column, index) => {
      const text = renderer.bind(column[row]!);
      return types[index] ? typedParameter(text, types[index], column[row]) : text;
    });
    return `(${cells.join(', ')})`;
  });
  return values(rows, columns.length);
}

/** WITH belongs to the query of an insert. An upsert knows its new row as `excluded`. */
export function insert(_renderer: Renderer, { node, with: ctes, table, columns, rows }: Insert): string {
  const names = `(${columns.join(', ')})`;
  const head = `insert into ${table} ${names}`;
  if (!rows || node.rows!.kind === 'data' || node.rows!.kind === 'values') {
    if (node.with.length > 0)
      throw new UnsupportedError(
        'WITH before an insert of values',
        'MySQL',
        'Put the CTE in the subquery that reads it, or use insertFrom().',
      );
    return `${head} ${rows?.() ?? 'values ()'}${node.conflict ? ' as `excluded`' : ''}`;
  }
  if (!node.conflict && node.with.length === 0) return `${head} ${rows()}`;
  return `${head} ${ctes()}select * from (${rows()}) as \`excluded\`${columns.length > 0 ? ` ${names}` : ''}`;
}

/** The select must not be merged into the statement, which could then neither read its own table nor run it first. */
export function joinedChange(
  _renderer: Renderer,
  { with: ctes, table, picked, set, keys, where }: JoinedChange,
): string {
  const alias = /`(?:[^`]|``)+`$/.exec(table)![0];
  const hint = `/*+ no_merge(${picked.name}) */`;
  const head = `${ctes()}${set ? `update ${hint}` : `delete ${hint} ${table.includes('` as `') ? alias : table} from`}`;
  const joined = `${head} ${table} inner join (${picked.query()}) as ${picked.name} on (${keys[0]}) = (${keys[1]})`;
  return `${joined}${set ? ` set ${setList(set)}` : ''}${where ? ` where ${where()}` : ''}`;
}
