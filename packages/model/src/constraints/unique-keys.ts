import {
  type ExpressionNode,
  type Node,
  type TableDefinition,
  toCondition,
  walk,
} from '@relset/sql-ast/plugin';

/** A primary key, unique constraint or unique index of a definition. */
export interface UniqueKey {
  /** The properties that it reads. */
  readonly columns: readonly string[];
  /** The rows that a partial index holds. */
  readonly where: ExpressionNode | undefined;
  /** Whether each statement is refused that repeats the values of these columns, in any row. */
  readonly plain: boolean;
}

export function uniqueKeysOf({ constraints }: TableDefinition): UniqueKey[] {
  return constraints.flatMap((spec): UniqueKey[] => {
    if (spec.type === 'primaryKey' || spec.type === 'unique')
      return [{ columns: spec.columns, where: undefined, plain: !spec.deferrable }];
    if (spec.type !== 'index' || !spec.unique) return [];
    const columns = columnsIn(spec.terms);
    const where = spec.where === undefined ? undefined : toCondition(spec.where);
    const plain = !where && spec.terms.every(({ value }) => value.kind === 'column' || value.kind === 'name');
    // Which columns an index of SQL text reads is not known.
    return columns.length > 0 ? [{ columns, where, plain }] : [];
  });
}

/** The properties of the columns that some expressions read. */
export function columnsIn(nodes: readonly Node[]): string[] {
  const found = new Set<string>();
  for (const root of nodes)
    walk(root, (each) => void ((each.kind === 'column' || each.kind === 'name') && found.add(each.property)));
  return [...found];
}
