import { NotFound } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import type { Alteration } from './alteration.js';
import type { ConstraintMatch, StepOf } from './steps.js';

/** A constraint that the table has. */
export interface Candidate {
  readonly type: string;
  readonly name: string | null;
  readonly columns: readonly string[];
  /** A check's condition, in a form that is equal for equal ones. */
  readonly condition?: string;
}

const TITLES = {
  primaryKey: 'primary key',
  unique: 'unique constraint',
  foreignKey: 'foreign key',
  check: 'check',
  custom: 'constraint',
};

export function describeMatch({ subject }: Alteration, { type, name, columns }: ConstraintMatch): string {
  if (name !== undefined) return `constraint "${name}"`;
  return TITLES[type!] + (columns ? ` on ${subject.list(subject.names(columns))}` : '');
}

/** The constraint that a step means, or none with `ifExists`. `condition` is that of the step's check. */
export function findConstraint<C extends Candidate>(
  at: Alteration,
  { constraint: match, ifExists }: StepOf<'dropConstraint'>,
  candidates: readonly C[],
  condition?: string,
): C | undefined {
  const columns = match.columns && at.subject.names(match.columns);
  const found = candidates.filter((candidate) => {
    if (match.name !== undefined) return at.same(candidate.name, match.name);
    if (candidate.type !== match.type || candidate.condition !== condition) return false;
    if (!columns) return true;
    return (
      columns.length === candidate.columns.length &&
      columns.every((c, i) => at.same(c, candidate.columns[i]!))
    );
  });
  // Two checks or unique constraints that match are the same rule. Two foreign keys may not be.
  if (found.length > 1 && (match.type === 'foreignKey' || match.name !== undefined)) {
    throw new UsageError(
      `"${at.subject.name}" has more than one ${describeMatch(at, match)}. Give each its own name.`,
    );
  }
  if (found.length > 0 || ifExists) return found.at(-1);
  if (match.name !== undefined) throw at.missing('constraint', match.name, candidates);
  throw new NotFound(`"${at.subject.name}" has no such ${describeMatch(at, match)}.`, {
    table: at.subject.name,
  });
}
