import type { Family } from '@relset/sql-ast/plugin';
import type { CombinePart, PackedRows, PackedValue } from '../packing/part.js';

/** Fewer than the 127 arguments that a function takes in every build of SQLite. */
const CHUNK = 100;

/** The families whose decoders do not depend on the last digits of a real, or on text that is JSON. */
const SIMPLE: readonly Family[] = ['integer', 'bigint', 'decimal', 'boolean', 'date', 'time', 'timestamp'];

const LONG_INTEGER = /[[,]-?\d{16,}[,\]]/;
const TOKENS = /\\.|"|(?<=[[,])-?\d{16,}(?=[,\]])/g;

/** What JSON cannot hold. */
interface Boxed {
  readonly hex?: string | undefined;
  readonly digits?: string | undefined;
}

/** Rows as JSON arrays with commas between them. Levels are joined as text, which spares parsing each again. */
export const sqlitePart: CombinePart = {
  for: 'combine',
  aggregate(values, nested) {
    const calls: string[] = [];
    for (let i = 0; i < values.length; i += CHUNK) {
      calls.push(
        `json_array(${values
          .slice(i, i + CHUNK)
          .map(exact)
          .join(', ')})`,
      );
    }
    // No value begins or ends with a bracket, so trimming leaves just the values.
    const parts = [
      ...calls.map((call) => `trim(${call}, '[]')`),
      ...nested.map((sql) => `'[' || ${sql} || ']'`),
    ];
    const row = parts.length === 1 ? calls[0] : `'[' || ${parts.join(" || ',' || ")} || ']'`;
    return `coalesce(group_concat(${row}), '')`;
  },
  parse: (text) => JSON.parse(`[${LONG_INTEGER.test(text) ? boxLongIntegers(text) : text}]`) as PackedRows,
  restore(row, count) {
    for (let i = 0; i < count; i++) {
      const value = row[i];
      if (typeof value === 'object' && value !== null) row[i] = unbox(value);
    }
  },
};

/** Any column can hold anything, so every value is checked for being a blob, which sorts after all else. */
function exact({ sql, type }: PackedValue): string {
  const blob = `when ${sql} >= x'' then json_object('hex', hex(${sql}))`;
  if (type && !type.reported && !type.storedAs && SIMPLE.includes(type.family))
    return `case ${blob} else ${sql} end`;
  // Joining text to nothing keeps the result of a JSON function from being embedded as JSON.
  const text = `when ${sql} >= '' then ${sql} || ''`;
  if (type?.family === 'text' && !type.reported) return `case ${blob} ${text} else ${sql} end`;
  // The JSON of older versions rounds a real, which quote() never does. Neither writes the sign of a zero.
  const real = `json(iif(${sql} = 0 and atan2(${sql}, -1) < 0, '-0', quote(${sql})))`;
  return `case ${blob} ${text} when typeof(${sql}) = 'real' then ${real} else ${sql} end`;
}

/** JSON.parse would round them. A real always has a point, so it never matches. */
function boxLongIntegers(text: string): string {
  let inString = false;
  return text.replace(TOKENS, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' || Number.isSafeInteger(Number(token)) ? token : `{"digits":"${token}"}`;
  });
}

function unbox({ hex, digits }: Boxed): Buffer | bigint {
  return digits === undefined ? Buffer.from(hex!, 'hex') : BigInt(digits);
}
