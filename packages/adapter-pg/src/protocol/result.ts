import type { Field, Query, Result, Row } from '@relset/dataset/adapter';

const CHANGE = /^(INSERT|UPDATE|DELETE|MERGE|COPY) /;

/** The number at the end of a command tag such as `INSERT 0 3`. */
function countOf(tag: string): number | undefined {
  let count: number | undefined;
  for (let at = tag.length - 1, unit = 1; at >= 0; at--, unit *= 10) {
    const digit = tag.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) break;
    count = (count ?? 0) + digit * unit;
  }
  return count;
}

/** A query's result, from the command tag of each statement. `rows` are decoded, or else texts if it asks for `stored`. */
export function resultOf(
  query: Query,
  tags: readonly string[],
  fields: readonly Field[],
  rows: unknown[],
): Result {
  const tag = tags.at(-1) ?? '';
  const space = tag.indexOf(' ');
  const command = space < 0 ? tag : tag.slice(0, space);
  const changes = query.script ? tags.filter((each) => CHANGE.test(each)) : undefined;
  const count = changes?.length
    ? changes.reduce((sum, change) => sum + countOf(change)!, 0)
    : (countOf(tag) ?? rows.length);
  if (!query.stored) return { rows: rows as Row[], count, command };
  return { rows: [], count, command, stored: { fields, rows: rows as string[][] } };
}
