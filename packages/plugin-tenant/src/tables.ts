import { type Node, type StatementNode, type TableDefinition, walk } from '@relset/sql-ast/plugin';

/** A table or a view that a statement names. */
export interface UsedTable {
  readonly schema?: string | undefined;
  readonly name: string;
  readonly definition?: TableDefinition | undefined;
  /** It is one that hand-written SQL declares, and that no rewrite has seen. */
  readonly declared?: boolean | undefined;
}

/** The tables of a statement, without the names that stand for its CTEs. */
export function tablesIn(statement: StatementNode): UsedTable[] {
  const tables: UsedTable[] = [];
  const visit = (root: Node, outer: readonly string[]): void => {
    const ctes = [...outer];
    // A CTE sees those before it, and itself only if it is recursive.
    for (const { name, query, recursive } of 'with' in root ? root.with : []) {
      visit(query, recursive ? [...ctes, name] : ctes);
      ctes.push(name);
    }
    walk(root, (node) => {
      if (node.kind === 'cte') return false;
      if (node !== root && node.kind === 'select' && node.with.length > 0) return (visit(node, ctes), false);
      if (node.kind === 'raw')
        tables.push(...(node.tables ?? []).map((table) => ({ ...table, declared: true })));
      if (node.kind === 'table' && (node.schema !== undefined || !ctes.includes(node.name)))
        tables.push(node);
      return true;
    });
  };
  // The target of a write is a table whatever CTE has its name, and the assignments see the CTEs of its rows.
  if (statement.kind === 'insert') tables.push(statement.table);
  if (statement.kind === 'update' && statement.rows.with.length > 0) {
    const names = statement.rows.with.map(({ name }) => name);
    visit(statement.rows, []);
    for (const part of [...statement.set, ...(statement.returning ?? [])]) visit(part, names);
  } else visit(statement, []);
  return tables;
}
