import type { ChangeOf, TableChange } from '@relset/schema/plugin';

// No step can be undone, so those that only make way for the next go into its statement. A new type that the rows
// refuse then leaves the column its default, and a new primary key that they refuse leaves the old one.

/** A change of type, with the changes of the same column's default and nullability that stood round it. */
export interface MergedSetType extends ChangeOf<'setType'> {
  /** Its value is null for no default. */
  readonly fallback?: { readonly value: unknown } | undefined;
  readonly nullable?: true | undefined;
}

/** A new primary key, which takes the place of the old one. */
export interface MergedAddConstraint extends ChangeOf<'addConstraint'> {
  readonly replaces?: ChangeOf<'dropConstraint'> | undefined;
}

type Merged = TableChange | MergedSetType | MergedAddConstraint;

export function mergeChanges(changes: readonly TableChange[]): TableChange[] {
  const merged: Merged[] = [];
  for (const change of changes) {
    let current: Merged = change;
    for (let both; merged.length > 0 && (both = mergedPair(merged.at(-1)!, current)); merged.pop())
      current = both;
    merged.push(current);
  }
  return merged;
}

function mergedPair(first: Merged, second: Merged): Merged | undefined {
  if (first.type === 'dropConstraint' && second.type === 'addConstraint' && !('replaces' in second)) {
    const areKeys = [first, second].every(({ constraint }) => constraint.type === 'primaryKey');
    return areKeys ? { ...second, replaces: first } : undefined;
  }
  if (!('column' in first && 'column' in second) || first.column !== second.column) return undefined;
  if (first.type === 'setType') return withExtra(second, (extra) => ({ ...first, ...extra }));
  // A default that is set first is one of the old type.
  return second.type === 'setType' && first.type !== 'setDefault'
    ? withExtra(first, (extra) => ({ ...extra, ...second }))
    : undefined;
}

function withExtra(
  change: Merged,
  merge: (extra: Pick<MergedSetType, 'fallback' | 'nullable'>) => MergedSetType,
): Merged | undefined {
  if (change.type === 'setNullable') return merge({ nullable: true });
  if (change.type === 'dropDefault') return merge({ fallback: { value: null } });
  return change.type === 'setDefault' ? merge({ fallback: change }) : undefined;
}
