import { brandClass, isRegExp } from '@relset/sql-ast/plugin';

/** One SQL text that ran more than once from one place. It holds no bound value. */
export interface Duplicate {
  readonly count: number;
  readonly sql: string;
  /** The calls that led to it, innermost first, without Relset's own. */
  readonly stack: readonly string[];
  /** How to avoid it, where that is known: for a lazy association, the `eager` call. */
  readonly advice: string | undefined;
}

/** Thrown by `detectDuplicateQueries`, after its function has run to its end. */
export class DuplicateQueries extends Error {
  override readonly name = 'DuplicateQueries';

  constructor(readonly duplicates: readonly Duplicate[]) {
    super(describe(duplicates));
  }
}
brandClass(DuplicateQueries, 'relset.DuplicateQueries');

export function describe(duplicates: readonly Duplicate[]): string {
  const findings = duplicates.map(({ count, sql, stack, advice }) =>
    [`${count} times: ${sql}`, ...(advice ? [advice] : []), ...stack.map((line) => `  from ${line}`)].join(
      '\n',
    ),
  );
  const subject = duplicates.length === 1 ? 'A query' : `${duplicates.length} queries`;
  const fix = 'Load the rows together, or allow it with db.ignoreDuplicateQueries().';
  return [`${subject} ran more than once from the same place. ${fix}`, ...findings].join('\n\n');
}

export function filterStacks(
  duplicates: readonly Duplicate[],
  filter: RegExp | ((line: string) => boolean) | undefined,
): readonly Duplicate[] {
  if (!filter) return duplicates;
  const shows = (line: string): boolean => (isRegExp(filter) ? line.search(filter) >= 0 : filter(line));
  return duplicates.map((duplicate) => ({ ...duplicate, stack: duplicate.stack.filter(shows) }));
}
