import { createHash } from 'node:crypto';
import { type DriverValue, ValueError } from '@relset/sql-ast';
import type { OrderNode } from '@relset/sql-ast/plugin';

// Users store cursors, so this format is fixed: base64url of the JSON [1, fingerprint, values]. A value is null,
// text, or a pair of a tag and text: n for a number, i for a 64-bit integer and b for bytes in base64.
const VERSION = 1;

/** Tells one order from another by its columns and directions, and by nothing that a new release might change. */
export function fingerprintOf(order: readonly OrderNode[]): string {
  const terms = order.map(({ value, descending, nulls }) => [
    'property' in value ? value.property : null,
    descending,
    nulls ?? null,
  ]);
  return createHash('sha256').update(JSON.stringify(terms)).digest('base64url').slice(0, 8);
}

export function writeCursor(fingerprint: string, values: readonly DriverValue[]): string {
  const items = values.map((value) => {
    if (value === null || typeof value === 'string') return value;
    if (typeof value === 'object') return ['b', Buffer.from(value).toString('base64')];
    return [typeof value === 'bigint' ? 'i' : 'n', String(value)];
  });
  return Buffer.from(JSON.stringify([VERSION, fingerprint, items])).toString('base64url');
}

export function readCursor(cursor: string, fingerprint: string, length: number): DriverValue[] {
  let made: unknown;
  let values: DriverValue[];
  try {
    const [version, order, items] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as [
      unknown,
      unknown,
      unknown[],
    ];
    if (version !== VERSION || typeof cursor !== 'string') throw new TypeError('unknown version');
    [made, values] = [order, items.map(readValue)];
  } catch {
    throw new ValueError('`after` is not a page cursor. Pass the `next` of an earlier page, unchanged.');
  }
  if (made === fingerprint && values.length === length) return values;
  throw new ValueError('This page cursor was made for another order. Start again from the first page.');
}

function readValue(item: unknown): DriverValue {
  if (item === null || typeof item === 'string') return item;
  const [tag, text] = item as [unknown, string];
  if (tag === 'b') return Buffer.from(text, 'base64');
  if (tag === 'i' && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  if (tag === 'n' && !Number.isNaN(Number(text))) return Number(text);
  throw new TypeError('unknown tag');
}
