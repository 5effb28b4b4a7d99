import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  type ColumnDefinition,
  columnOf,
  type ExpressionNode,
  type InsertNode,
  list,
  node,
  type QueryNode,
  revise,
  selectionNode,
  selectionOf,
  selectNode,
  subqueryNode,
  type TableNode,
  toNode,
  type UpdateNode,
  walk,
} from '@relset/sql-ast/plugin';
import type { TenantId } from '../options.js';
import type { TenantColumns } from './definitions.js';

/** An id as a value of the column. One that cannot be is left for the column to refuse. */
export function valueFor({ family }: ColumnDefinition, id: TenantId): TenantId {
  if (family !== 'integer' && family !== 'bigint') return family === 'custom' ? id : String(id);
  if (!/^-?\d+$/.test(String(id))) return id;
  return family === 'integer' && Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);
}

/** The writes of one tenant to one of its tables. */
export class TenantWrites {
  readonly #value: TenantId;

  constructor(
    private readonly statement: InsertNode | UpdateNode,
    private readonly columns: TenantColumns,
    private readonly table: TableNode,
    private readonly column: ColumnDefinition,
    id: TenantId,
  ) {
    this.#value = valueFor(column, id);
  }

  checkAssignments(set: readonly AssignmentNode[]): void {
    for (const { column, value } of set) if (column.property === this.column.property) this.#checkNode(value);
  }

  /** An insert in which every row has the tenant's id. */
  filled(insert: InsertNode): InsertNode {
    this.checkAssignments(insert.conflict?.set ?? []);
    const { rows } = insert;
    const own = columnOf(this.table, this.column.property);
    const given = insert.columns.findIndex(({ property }) => property === own.property);
    const columns = given < 0 ? list([...insert.columns, own]) : insert.columns;
    if (!rows || rows.kind === 'data') {
      if (given >= 0) for (const value of rows!.columns[given]!) this.#check(value);
      const ids = new Array<unknown>(rows?.columns[0]!.length ?? 1).fill(this.#value);
      const data = node({ kind: 'data', columns: [...(rows?.columns ?? []), ids] });
      return given < 0 ? node({ ...insert, columns, rows: data }) : insert;
    }
    if (rows.kind !== 'values') return node({ ...insert, columns, rows: this.#query(rows, given) });
    const cell = toNode(this.#value, own);
    const cells = rows.rows.map((row) => {
      if (given < 0) return [...row, cell];
      if (row[given]) this.#checkNode(row[given]);
      return row[given] ? row : row.with(given, cell);
    });
    return node({ ...insert, columns, rows: node({ kind: 'values', columns, rows: cells }) });
  }

  #query(rows: QueryNode, given: number): QueryNode {
    const query = rows.kind === 'select' ? rows : selectNode(subqueryNode(rows, 'given'));
    const items = selectionOf(query);
    if (given < 0) {
      const id = node({ kind: 'value', value: this.#value, type: this.column });
      return revise(query, { columns: [...items, selectionNode('relset_tenant', id)] });
    }
    const item = items.slice(0, given + 1).some(({ kind }) => kind === 'star') ? undefined : items[given];
    this.#checkNode(item?.kind === 'selection' ? item.value : undefined);
    return rows;
  }

  #checkNode(value: ExpressionNode | undefined): void {
    // A rewrite runs again once these are known.
    if (value?.kind === 'delay' || value?.kind === 'placeholder') return;
    if (value?.kind === 'value') return this.#check(value.value);
    if (value?.kind === 'column' || value?.kind === 'name') {
      // Every tenant's table in the statement is scoped, and the row of an upsert has been checked.
      const source = value.kind === 'column' ? this.columns.of(value.owner) : undefined;
      const known =
        source?.property === value.property ||
        (value.table === 'excluded' && value.property === this.column.property);
      if (known && !this.#isDerived(value.table!)) return;
    }
    throw new UsageError(
      `"${this.column.property}" of "${this.table.name}" is given by SQL, which might give another tenant's id. Leave it out, and it is filled in.`,
    );
  }

  /** Whether a name in the statement stands for anything but a tenant's table, and so its columns may hold anything. */
  #isDerived(name: string): boolean {
    let found = false;
    walk(this.statement, (node) => {
      if (node.kind === 'subquery') found ||= node.alias === name;
      else if (node.kind === 'cte') found ||= node.name === name;
      else if (node.kind === 'table') found ||= node.alias === name && !this.columns.of(node.definition);
      return node.kind !== 'values';
    });
    return found;
  }

  #check(value: unknown): void {
    const [given, own] = [String(value), String(this.#value)];
    const same = this.column.family === 'uuid' ? given.toLowerCase() === own.toLowerCase() : given === own;
    if (same && typeof value !== 'object') return;
    throw new UsageError(
      `"${this.column.property}" of "${this.table.name}" is not the current tenant's id. Leave it out, or to move a row use db.acrossTenants(...).`,
    );
  }
}
