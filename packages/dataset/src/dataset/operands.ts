import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  kindOf,
  nodeOf,
  outputOf,
  type QueryNode,
  selectionNode,
  selectNode,
  subqueryNode,
} from '@relset/sql-ast/plugin';
import { chosenServerOf } from '../database/chosen-servers.js';

/** The query of a dataset or a template that is passed to `call`. */
export function queryOperand(call: string, operand: unknown): QueryNode {
  const query = nodeOf(operand);
  if (query?.kind === 'select' || query?.kind === 'raw') return query;
  throw new UsageError(`${call}() takes a dataset, but got ${kindOf(operand)}.`);
}

/** The server that an operand has chosen, if it is a dataset. */
export function serverOf(operand: unknown): string | undefined {
  const query = nodeOf(operand);
  return query && chosenServerOf(query);
}

/** SQL pairs the columns of a compound by position. Rows are objects here, so equal names are paired first. */
export function alignedWith(call: string, first: QueryNode, other: QueryNode): QueryNode {
  const [left, right] = [outputOf(first), outputOf(other)];
  if (left.open || right.open) return other;
  const [wanted, given] = [left.columns.map(({ name }) => name), right.columns.map(({ name }) => name)];
  if (wanted.length !== given.length) {
    throw new UsageError(
      `${call}() needs the same number of columns on both sides, but got (${wanted.join(', ')}) and (${given.join(', ')}).`,
    );
  }
  if (given.every((name, index) => name === wanted[index] || !wanted.includes(name))) return other;
  // Columns with other names fill the remaining places in their own order.
  const spare = given.filter((name) => !wanted.includes(name));
  const names = wanted.map((name) => (given.includes(name) ? name : spare.shift()!));
  if (other.kind === 'select' && other.columns?.every((column) => column.kind === 'selection')) {
    const columns = names.map((name) => other.columns![given.indexOf(name)]!);
    return selectNode(other.from, { ...other, columns });
  }
  const source = subqueryNode(other, 'aligned');
  return selectNode(source, { columns: names.map((name) => selectionNode(name, columnOf(source, name))) });
}
