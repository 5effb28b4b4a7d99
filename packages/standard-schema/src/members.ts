import { type ColumnDefinition, didYouMean } from '@relset/sql-ast/plugin';
import type { Field } from './fields/field.js';
import { Refusal } from './refusal.js';

/** One column of a schema. */
export interface Member {
  readonly column: ColumnDefinition;
  readonly field: Field;
  readonly required: boolean;
}

/** By property name. */
export type Members = ReadonlyMap<string, Member>;

/** Returns a new object of the values to write, or a `Refusal`. A value that is undefined counts as left out. */
export function readMembers(members: Members, given: ReadonlyMap<string, unknown>): object | Refusal {
  const refusal = new Refusal();
  const values: [string, unknown][] = [];
  for (const [name, { field, required }] of members) {
    const value = given.get(name);
    if (value === undefined && !required) continue;
    const read = field.read(value);
    refusal.note(name, read);
    values.push([name, read]);
  }
  for (const [name, value] of given) {
    if (refusal.full) break;
    // The same words for a column that was left out of the schema, so that a client does not learn of it.
    if (!members.has(name) && value !== undefined)
      refusal.note(name, new Refusal(`Unknown field.${didYouMean(name, members.keys())}`));
  }
  return refusal.or(Object.fromEntries(values));
}
