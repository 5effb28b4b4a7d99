import { isDeepStrictEqual } from 'node:util';
import type { Row } from '@relset/dataset';
import type { Instance } from '@relset/model/plugin';

/** The `throughColumns` of one owner's links. */
export interface Links {
  /** In the order of the loaded rows. */
  readonly rows: readonly Row[];
  /** null where one object stands for the targets of links that differ, as under an identity map. */
  readonly byRecord: ReadonlyMap<Instance, Row | null>;
}

export function linksOf(records: readonly Instance[], rows: readonly Row[]): Links {
  const byRecord = new Map<Instance, Row | null>();
  records.forEach((record, at) => {
    if (!byRecord.has(record)) byRecord.set(record, rows[at]!);
    else if (!isDeepStrictEqual(byRecord.get(record), rows[at])) byRecord.set(record, null);
  });
  return { rows: rows.slice(0, records.length), byRecord };
}
