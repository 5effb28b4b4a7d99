import type { InsertOf, Source, UpdateOf } from '@relset/sql-ast';
import { type ColumnDefinition, isPlainObject } from '@relset/sql-ast/plugin';
import { fieldOf } from './fields/fields.js';
import { convertForm, formFields } from './form.js';
import { InputError } from './input-error.js';
import { jsonSchemaOf } from './json-schema.js';
import { type Members, readMembers } from './members.js';
import { type Config, configOf } from './options.js';
import { expected, Refusal } from './refusal.js';
import type { SchemaOf, TableSchema, TableSchemaOptions } from './types.js';

/**
 * A Standard Schema for the values of a new row. It demands each column that an insert cannot leave out.
 *
 * @example insertSchema(albums, { pick: ['title', 'releasedAt'] }).parse(body)
 */
export function insertSchema<
  T extends Source,
  Picked extends keyof InsertOf<T> = keyof InsertOf<T>,
  Omitted extends keyof T['~row'] = never,
  Form extends boolean = false,
>(
  table: T,
  options?: TableSchemaOptions<Picked, Omitted, Form>,
): NoInfer<SchemaOf<InsertOf<T>, Exclude<Picked, Omitted>, Form>>;
export function insertSchema(table: unknown, options?: TableSchemaOptions<unknown, unknown>): unknown {
  return tableSchema(configOf('insertSchema()', table, options), true);
}

/**
 * A Standard Schema for the changes to a row. Every column may be left out.
 *
 * @example updateSchema(albums, { omit: ['id'] }).parse(body)
 */
export function updateSchema<
  T extends Source,
  Picked extends keyof UpdateOf<T> = keyof UpdateOf<T>,
  Omitted extends keyof T['~row'] = never,
  Form extends boolean = false,
>(
  table: T,
  options?: TableSchemaOptions<Picked, Omitted, Form>,
): NoInfer<SchemaOf<UpdateOf<T>, Exclude<Picked, Omitted>, Form>>;
export function updateSchema(table: unknown, options?: TableSchemaOptions<unknown, unknown>): unknown {
  return tableSchema(configOf('updateSchema()', table, options), false);
}

function tableSchema({ columns, form, dialects }: Config, inserting: boolean): TableSchema {
  const members: Members = new Map(
    columns.map((column) => [
      column.property,
      { column, field: fieldOf({ type: column, dialects }), required: inserting && isRequired(column) },
    ]),
  );

  function read(input: unknown): unknown {
    const given = form ? formFields(input) : isPlainObject(input) && new Map(Object.entries(input));
    if (!given) return expected(form ? 'a form or a plain object' : 'a plain object', input);
    if (form) convertForm(members, given, inserting);
    return readMembers(members, given);
  }

  return {
    parse(input) {
      const value = read(input);
      if (value instanceof Refusal) throw new InputError(value.issues);
      return value;
    },
    '~standard': {
      version: 1,
      vendor: 'relset',
      validate(input) {
        const value = read(input);
        return value instanceof Refusal ? { issues: value.issues } : { value };
      },
      jsonSchema: {
        input: (options) => jsonSchemaOf(members, 'input', options?.target),
        output: (options) => jsonSchemaOf(members, 'output', options?.target),
      },
    },
  };
}

function isRequired(column: ColumnDefinition): boolean {
  return !column.nullable && !column.autoIncrement && column.default === undefined && !column.defaultFn;
}
