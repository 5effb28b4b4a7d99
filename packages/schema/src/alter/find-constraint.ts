import { NotFound, UnsupportedError } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { isSameName } from '../definition/names.js';
import { isPlain } from '../introspection/constraints.js';
import type { ConstraintInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import type { ChangeOf, ConstraintCandidate, ConstraintMatch } from './changes.js';
import { missing } from './columns.js';

const TITLES = {
  primaryKey: 'primary key',
  unique: 'unique constraint',
  foreignKey: 'foreign key',
  check: 'check',
  custom: 'constraint',
};

export function describeMatch(at: TableContext, { type, name, columns }: ConstraintMatch): string {
  if (name !== undefined) return `constraint "${name}"`;
  return TITLES[type!] + (columns ? ` on ${at.list(at.names(columns))}` : '');
}

/** The constraint that a step means, or none with `ifExists`. `condition` is that of the step's check. */
export function findConstraint<C extends ConstraintCandidate>(
  at: TableContext,
  { constraint: match, ifExists }: ChangeOf<'dropConstraint'>,
  candidates: readonly C[],
  condition?: string,
): C | undefined {
  const columns = match.columns && at.names(match.columns);
  const found = candidates.filter((candidate) => {
    if (match.name !== undefined) return isSameName(at.ddl.dialect, candidate.name, match.name);
    if (candidate.type !== match.type || candidate.condition !== condition) return false;
    if (!columns) return true;
    return (
      columns.length === candidate.columns.length &&
      columns.every((c, i) => isSameName(at.ddl.dialect, c, candidate.columns[i]!))
    );
  });
  // Two checks or unique constraints that match are the same rule. Two foreign keys may not be.
  if (found.length > 1 && (match.type === 'foreignKey' || match.name !== undefined)) {
    throw new UsageError(
      `"${at.name}" has more than one ${describeMatch(at, match)}. Give each its own name.`,
    );
  }
  if (found.length > 0 || ifExists) return found.at(-1);
  if (match.name !== undefined) throw missing(at, 'constraint', match.name, candidates);
  throw new NotFound(`"${at.name}" has no such ${describeMatch(at, match)}.`, {
    table: at.name,
  });
}

/** The name of the key that a change describes, or none with `ifExists`. */
export async function findKey(
  at: TableContext,
  change: ChangeOf<'dropConstraint'>,
): Promise<string | undefined> {
  // A server rewords a condition, so its text cannot be compared.
  if (change.constraint.expression)
    throw new UnsupportedError(
      'dropping a check by its condition',
      at.ddl.dialect.title,
      'Drop it by its name.',
    );
  const table = await at.describe();
  const keys = [
    ...(table.primaryKey ? [{ ...table.primaryKey, type: 'primaryKey' }] : []),
    ...table.uniqueConstraints.map((key) => ({ ...key, type: 'unique' })),
    ...table.foreignKeys.map((key) => ({ ...key, type: 'foreignKey' })),
  ];
  return findConstraint(at, change, plainLast(keys))?.name ?? undefined;
}

/** The last match is dropped. A plain one is what a change describes, and its temporal or unenforced twin is not. */
export function plainLast<C extends ConstraintInfo>(constraints: readonly C[]): C[] {
  return constraints.toSorted((a, b) => Number(isPlain(a)) - Number(isPlain(b)));
}
