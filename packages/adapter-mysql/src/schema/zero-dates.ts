import { DatabaseError } from '@relset/dataset';
import type { TableInfo } from '@relset/schema';
import type { DdlContext } from '@relset/schema/plugin';
import { SQL_MODE } from '../session/setup.js';

// Older programs store '0000-00-00', also as a default. In the sql_mode of Relset's sessions, the server refuses to
// create such a table or to alter anything in it, so the mode is loosened for just those statements.

export function setMode(modes: readonly string[]): string {
  return `set session sql_mode = '${modes.join()}'`;
}

export const ALLOW_ZERO_DATES = setMode(SQL_MODE.filter((mode) => !mode.startsWith('NO_ZERO')));
export const REFUSE_ZERO_DATES = setMode(SQL_MODE);

const ZERO_DEFAULT = /default \(?'\d{4}-(00|\d\d-00)/;
const DATED = /^(date|timestamp)/;

export function statesZeroDefault(statement: string): boolean {
  return ZERO_DEFAULT.test(statement);
}

export function hasZeroDefault({ columns }: TableInfo): boolean {
  return columns.some((column) => DATED.test(column.type) && statesZeroDefault(`default ${column.default}`));
}

/** Whether the server may have refused a change for the zero dates that a table has already. */
export function keepsZeroDates(table: TableInfo, { code, message }: DatabaseError): boolean {
  if (code === 'ER_INVALID_DEFAULT') return hasZeroDefault(table);
  return table.columns.some(({ name, type }) => DATED.test(type) && message.includes(`for column '${name}'`));
}

/** Sends a statement, and once more with zero dates allowed if those are why it was refused. */
export async function despiteZeroDates(
  { run }: DdlContext,
  send: () => Promise<void>,
  areCause: (error: DatabaseError) => boolean | Promise<boolean>,
): Promise<void> {
  try {
    await send();
  } catch (error) {
    const isInvalid =
      error instanceof DatabaseError &&
      ['ER_INVALID_DEFAULT', 'ER_TRUNCATED_WRONG_VALUE'].includes(error.code!);
    if (!isInvalid || !(await areCause(error))) throw error;
    await run(ALLOW_ZERO_DATES);
    await send().finally(() => run(REFUSE_ZERO_DATES));
  }
}
