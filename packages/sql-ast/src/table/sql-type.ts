import { BUILT_IN_NAMES } from '../dialects/databases.js';
import { UsageError } from '../errors.js';
import { didYouMean, kindOf } from '../messages.js';
import type { SqlType } from '../values/value-type.js';

const WORD = String.raw`(?:[\p{L}_][\p{L}\d_$]*(?![\p{L}\d_$])|"(?:[^"\0]|"")+")`;
// A string has backslashes only in pairs, so it ends at the same place whether or not the database takes them for escapes.
const ARGUMENT = String.raw`(?:[\w-]+|'(?:[^'\\\0]|''|\\\\)*')`;
const SIZE = String.raw`\( *${ARGUMENT}(?: *, *${ARGUMENT})* *\)`;
const TYPE_NAME = new RegExp(String.raw`^(?:${WORD}(?:(?:\.| +)${WORD}| *${SIZE})*(?:\[\d*\])*)?$`, 'u');

/** Checks that text has the form of a type's name, since it goes into SQL unquoted. */
export function checkSqlType(type: SqlType): SqlType {
  if (typeof type !== 'string') checkDatabases(type);
  for (const name of typeof type === 'string' ? [type] : Object.values(type)) {
    if (typeof name !== 'string' || !TYPE_NAME.test(name)) {
      throw new UsageError(
        `${JSON.stringify(name)} is not the name of a database type, such as 'varchar(40)'.`,
      );
    }
  }
  return type;
}

/** Any package may add a dialect, so only a name that is nearly a built-in one is known to be wrong. */
function checkDatabases(types: unknown): void {
  if (typeof types !== 'object' || types === null || Array.isArray(types))
    throw new UsageError(
      `A database type is a name, or an object of names by dialect, but got ${kindOf(types)}.`,
    );
  for (const key of Object.keys(types)) {
    const meant = BUILT_IN_NAMES.get(key.toLowerCase());
    const advice = meant ? ` Did you mean "${meant}"?` : didYouMean(key, BUILT_IN_NAMES.values());
    if (advice && meant !== key) throw new UsageError(`A type by database has no option "${key}".${advice}`);
  }
}
