import { UnsupportedError } from '@relset/sql-ast';
import { sqliteDialect } from '@relset/sql-ast/plugin';

/** STRICT tables take only a few names of types. */
export function checkStrictType(column: string, type: string): void {
  if (/^(?:int|integer|real|text|blob|any)$/i.test(type)) return;
  const advice = `Give "${column}" one of integer, real, text, blob and any with sqlType().`;
  throw new UnsupportedError(`the type ${type} in a STRICT table`, sqliteDialect.title, advice);
}
