import { isPlainObject } from '@relset/sql-ast/plugin';
import type { Field } from './fields/field.js';
import type { Member, Members } from './members.js';
import { Refusal } from './refusal.js';

/** The fields of a form, with a list for a name that repeats. Undefined for what is no form. */
export function formFields(input: unknown): Map<string, unknown> | undefined {
  if (isPlainObject(input)) return new Map(Object.entries(input));
  // By their tags, since frameworks and other realms bring classes of their own.
  if (!/^\[object (FormData|URLSearchParams)\]$/.test(Object.prototype.toString.call(input)))
    return undefined;
  const fields = new Map<string, unknown>();
  for (const [name, value] of input as Iterable<[string, unknown]>) {
    const earlier = fields.get(name);
    if (earlier instanceof Repeated) earlier.push(value);
    else fields.set(name, earlier === undefined ? value : Repeated.of(earlier, value));
  }
  return fields;
}

/** The values of a name that a form sent several times, which a JSON column must not take for one array. */
class Repeated extends Array<unknown> {}

/** Turns the text of a form's fields into what JSON would have, in place. */
export function convertForm(members: Members, fields: Map<string, unknown>, inserting: boolean): void {
  for (const [name, member] of members) fields.set(name, converted(member, fields.get(name), inserting));
}

function converted({ column, field, required }: Member, value: unknown, inserting: boolean): unknown {
  const { family, nullable } = column;
  // A browser sends nothing for a checkbox that is off, or for a list with nothing chosen.
  if (value === undefined) return !required ? value : family === 'boolean' ? false : field.item ? [] : value;
  if (value === '') {
    if (nullable) return null;
    if (field.item) return [];
    if (!holdsEmptyText(column)) return inserting ? undefined : new Refusal('Required.');
  }
  if (field.item && (typeof value === 'string' || Array.isArray(value)))
    return [value]
      .flat()
      .map((item) => (item === '' && field.item!.nullable ? null : fromText(field.item!, item)));
  // A hidden field before a checkbox of the same name says what holds when it is off.
  if (family === 'boolean' && Array.isArray(value) && value.length > 0) return fromText(field, value.at(-1));
  return value instanceof Repeated
    ? new Refusal('Expected one value, but got several.')
    : fromText(field, value);
}

function holdsEmptyText({ family, values }: Member['column']): boolean {
  return family === 'text' || values?.includes('') === true;
}

function fromText(field: Field, value: unknown): unknown {
  return typeof value === 'string' && field.fromForm ? field.fromForm(value) : value;
}
