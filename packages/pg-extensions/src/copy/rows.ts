import { type DriverValue, UsageError } from '@relset/sql-ast';
import { didYouMean, encode, kindOf, nodeOf, postgresDialect, type ValueType } from '@relset/sql-ast/plugin';

/** The columns of a table by property. `default` is known only from a definition. */
export type ColumnTypes = ReadonlyMap<string, ValueType & { readonly default?: unknown }>;

const CHUNK_LENGTH = 64 * 1024;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export function checkRow(row: unknown): Record<string, unknown> {
  if (typeof row === 'object' && row !== null && !Array.isArray(row)) return row as Record<string, unknown>;
  throw new UsageError(`copyRows() takes objects, but got ${kindOf(row)}.`);
}

/** The function that writes a row as a line of COPY's text format. */
export function lineWriter(
  types: ColumnTypes,
  properties: readonly string[],
  defined: boolean,
): (row: unknown) => string {
  const columns = properties.map((property) => {
    const type = types.get(property);
    if (type) return { property, type, optional: defined && type.nullable && type.default === undefined };
    throw new UsageError(`The table has no column "${property}".${didYouMean(property, types.keys())}`);
  });
  const copied = new Set(properties);
  return (given) => {
    const row = checkRow(given);
    for (const key of Object.keys(row)) {
      if (copied.has(key) || row[key] === undefined) continue;
      throw new UsageError(
        `A row has "${key}", which is not being copied. List every column in the option "columns".`,
      );
    }
    let line = '';
    for (let i = 0; i < columns.length; i++) {
      const { property, type, optional } = columns[i]!;
      const value = Object.hasOwn(row, property) ? row[property] : undefined;
      if (value === undefined && !optional) {
        throw new UsageError(
          `A row lacks "${property}". COPY cannot give some rows a default; insertMany() can.`,
        );
      }
      if (nodeOf(value))
        throw new UsageError(`COPY cannot evaluate the expression for "${property}"; insertMany() can.`);
      if (i > 0) line += '\t';
      line += value === undefined ? '\\N' : field(encode(postgresDialect, value, type, 'store', property));
    }
    return `${line}\n`;
  };
}

function field(value: DriverValue): string {
  if (value === null) return '\\N';
  if (typeof value === 'object')
    return `\\\\x${Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex')}`;
  if (typeof value !== 'string') return String(value);
  return SPECIAL.test(value) ? value.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]!) : value;
}

/** The lines of the rows, joined into chunks. */
export async function* linesOf(
  first: unknown,
  rest: Iterator<unknown> | AsyncIterator<unknown>,
  write: (row: unknown) => string,
): AsyncGenerator<string> {
  let chunk = write(first);
  for (;;) {
    const step = rest.next();
    const next = 'then' in step ? await step : step;
    if (next.done) return yield chunk;
    chunk += write(next.value);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
}
