import { UnsupportedError } from '@relset/sql-ast';
import type { TableContext } from '../part/ddl-part.js';
import type { DdlFeature } from './specs.js';

/** Throws for the first feature that is wanted, and that the database lacks. */
export function need(
  { ddl, part }: Pick<TableContext, 'ddl' | 'part'>,
  wanted: Partial<Record<DdlFeature, unknown>>,
): void {
  const lacked = (Object.keys(wanted) as DdlFeature[]).find(
    (feature) => wanted[feature] && !part.features.includes(feature),
  );
  if (lacked) throw new UnsupportedError(lacked, ddl.dialect.title, part.advice[lacked]);
}
