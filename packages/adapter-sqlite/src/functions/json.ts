import { ValueError } from '@relset/sql-ast';
import { formatDecimal, parseJson } from '@relset/sql-ast/plugin';

/** A number in JSON, with all of its digits. */
export class Digits {
  constructor(readonly text: string) {}
}

export function parseExactly(stored: unknown): unknown {
  try {
    return parseJson(String(stored), (text) => new Digits(text));
  } catch {
    throw new ValueError('A value that is used as JSON is not JSON.');
  }
}

/** The members of an object in the order of `jsonb`: shorter keys first, and then by their bytes. */
export function membersOf(object: object): [string, unknown][] {
  return Object.entries(object).sort(
    ([a], [b]) =>
      Buffer.byteLength(a) - Buffer.byteLength(b) || Buffer.compare(Buffer.from(a), Buffer.from(b)),
  );
}

/** JSON as PostgreSQL writes a `jsonb`. */
export function jsonbText(value: unknown): string {
  if (value instanceof Digits) return formatDecimal(value.text) ?? value.text;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(jsonbText).join(', ')}]`;
  return `{${membersOf(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${jsonbText(item)}`)
    .join(', ')}}`;
}

/** A decimal without zeros at its end. */
export function trimmed(text: string): string | undefined {
  const plain = formatDecimal(text);
  return plain?.includes('.') ? plain.replace(/\.?0*$/, '') : plain;
}

/** Text that is the same for equal JSON. */
export function canonical(value: unknown): string {
  if (value instanceof Digits) {
    const short = String(Number(value.text));
    return short === value.text || trimmed(short) === trimmed(value.text)
      ? short
      : (trimmed(value.text) ?? value.text);
  }
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`).join(',')}}`;
}
