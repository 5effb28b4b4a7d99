import { insertSchema, type TableSchema } from '@relset/standard-schema';
import { table } from '@relset/sql-ast';

/** The output for an input that must pass. */
export function valid(schema: TableSchema, input: unknown) {
  const result = schema['~standard'].validate(input);
  if (result.issues) throw new Error(JSON.stringify(result.issues));
  return result.value;
}

/** Each issue, as its path and message. */
export function issues(schema: TableSchema, input: unknown): string[] {
  const found = schema['~standard'].validate(input).issues ?? [];
  return found.map(({ path, message }) => `${path!.join('.')}: ${message}`);
}

/** The schema of a table with the one column `v`. */
export const schemaFor = (type, options?) => insertSchema(table('one', { v: type }), options);
