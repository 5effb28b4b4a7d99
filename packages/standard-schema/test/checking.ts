import assert from 'node:assert';
import { insertSchema, type TableSchema } from '@relset/standard-schema';
import { table } from '@relset/sql-ast';

/** The output for an input that must pass, which `validate` and `parse` agree on. */
export function valid(schema: TableSchema, input: unknown) {
  const value = schema.parse(input);
  assert.deepStrictEqual(schema['~standard'].validate(input), { value });
  return value;
}

/** Each issue, as its path and message. */
export function issues(schema: TableSchema, input: unknown): string[] {
  const found = schema['~standard'].validate(input).issues ?? [];
  return found.map(({ path, message }) => `${path!.join('.')}: ${message}`);
}

/** The schema of a table with the one column `v`. */
export const schemaFor = (type, options?) => insertSchema(table('one', { v: type }), options);
