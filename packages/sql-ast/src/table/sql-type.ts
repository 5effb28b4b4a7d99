import { UsageError } from '../errors.js';
import { checkOptions } from '../messages.js';
import type { SqlType } from '../values/value-type.js';

const WORD = String.raw`(?:[\p{L}_][\p{L}\d_$]*(?![\p{L}\d_$])|"(?:[^"\0]|"")+")`;
const SIZE = String.raw`\( *[\w-]+(?: *, *[\w-]+)* *\)`;
const TYPE_NAME = new RegExp(String.raw`^(?:${WORD}(?:(?:\.| +)${WORD}| *${SIZE})*(?:\[\d*\])*)?$`, 'u');

/** Checks that text has the form of a type's name, since it goes into SQL unquoted. */
export function checkSqlType(type: SqlType): SqlType {
  if (typeof type !== 'string') checkOptions('A type by database', type, ['postgres', 'sqlite']);
  for (const name of typeof type === 'string' ? [type] : Object.values(type)) {
    if (typeof name !== 'string' || !TYPE_NAME.test(name)) {
      throw new UsageError(
        `${JSON.stringify(name)} is not the name of a database type, such as 'varchar(40)'.`,
      );
    }
  }
  return type;
}
