import { SQL_MODE } from '../session/setup.js';

// Older programs give a column the default '0000-00-00'. In the sql_mode of Relset's sessions, the server refuses to
// create such a table or to alter anything in it, so the mode is loosened for just those statements.

function setMode(modes: readonly string[]): string {
  return `set session sql_mode = '${modes.join()}'`;
}

export const ALLOW_ZERO_DATES = setMode(SQL_MODE.filter((mode) => !mode.startsWith('NO_ZERO')));
export const REFUSE_ZERO_DATES = setMode(SQL_MODE);

export function hasZeroDefault({
  columns,
}: {
  readonly columns: readonly { readonly type: string; readonly default?: string | null | undefined }[];
}): boolean {
  return columns.some(
    ({ type, default: value }) => /^(date|timestamp)/.test(type) && /^'\d{4}-(00|\d\d-00)/.test(value ?? ''),
  );
}
