import { type Row, setOwn } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import type { Nesting } from './nesting.js';

/** Work that inner results still need, such as their eager loading. */
export type Completion = () => Promise<void>;

/** Replaces a nesting's column, in each parent, by the inner dataset's results. */
export function nestResults(
  { name, single, packed, reading }: Nesting,
  parents: Row[],
  pending: Completion[],
): void {
  const finish = (rows: Row[]): unknown[] => {
    if (rows.length === 0) return rows;
    const results = reading.map(rows);
    pending.push(() => reading.complete(results));
    return results;
  };
  // Only the outermost level is still text: it unpacks all those inside it.
  const lists = parents.map((parent) => {
    const value = parent[name];
    return typeof value === 'string' ? packed.unpack(value) : ((value ?? []) as Row[]);
  });
  // A reader that folds several rows into one result must not see those of two parents together.
  let results: unknown[][] = lists;
  if (reading.unstreamable) results = lists.map((list) => [...finish(list)]);
  else if (!reading.plain) results = together(lists, finish);
  for (let i = 0; i < parents.length; i++) {
    const value = single ? (results[i]![0] ?? null) : results[i];
    if (parents[i]![name] !== value) setOwn(parents[i]!, name, value);
  }
}

/** Finishes the rows of all parents in one batch, so that what they load costs one query. */
function together(lists: Row[][], finish: (rows: Row[]) => unknown[]): unknown[][] {
  const rows: Row[] = [];
  for (const list of lists) for (let i = 0; i < list.length; i++) rows.push(list[i]!);
  const results = finish(rows);
  if (results.length !== rows.length) {
    throw new UsageError(
      'A plugin of the inner dataset changed the number of its rows, and is not marked unstreamable.',
    );
  }
  let next = 0;
  for (const list of lists as unknown[][]) for (let i = 0; i < list.length; i++) list[i] = results[next++];
  return lists;
}
