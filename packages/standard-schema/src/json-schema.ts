import { checkChoice } from '@relset/sql-ast/plugin';
import type { Describer, Field, JsonSchema } from './fields/field.js';
import type { Members } from './members.js';

/** What the versions of JSON Schema do differently. */
interface Target {
  readonly header: JsonSchema;
  readonly base64: JsonSchema;
  /** The keywords with which a schema of one type also allows null. */
  orNull(type: unknown): JsonSchema;
}

const draft = ($schema: string): Target => ({
  header: { $schema },
  base64: { contentEncoding: 'base64' },
  orNull: (type) => ({ type: [type, 'null'] }),
});

const TARGETS: Readonly<Record<string, Target>> = {
  'draft-2020-12': draft('https://json-schema.org/draft/2020-12/schema'),
  'draft-07': draft('http://json-schema.org/draft-07/schema#'),
  'openapi-3.0': { header: {}, base64: { format: 'byte' }, orNull: () => ({ nullable: true }) },
};

/** A new JSON Schema, which the caller may change. */
export function jsonSchemaOf(members: Members, side: Describer['side'], targetName: unknown): JsonSchema {
  const target = TARGETS[checkChoice('The target of a JSON Schema', targetName, Object.keys(TARGETS))]!;
  const describer: Describer = {
    side,
    base64: target.base64,
    schemaOf: (field) => fieldSchema(field, describer, target),
  };
  const properties = [...members].map(([name, { column, field }]) => [
    name,
    {
      ...describer.schemaOf(field),
      ...(column.comment !== undefined && { description: column.comment }),
      ...(column.hidden && { writeOnly: true }),
    },
  ]);
  const required = [...members].filter(([, member]) => member.required).map(([name]) => name);
  return {
    ...target.header,
    type: 'object',
    properties: Object.fromEntries(properties),
    // OpenAPI 3.0 allows no empty list.
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

function fieldSchema(field: Field, describer: Describer, target: Target): JsonSchema {
  const [first = {}, ...others] = field.spellings(describer);
  if (first.type === undefined) return field.nullable ? first : { ...first, not: { enum: [null] } };
  if (field.nullable) {
    Object.assign(first, target.orNull(first.type));
    if (Array.isArray(first.enum)) first.enum.push(null);
  }
  return others.length > 0 ? { anyOf: [first, ...others] } : first;
}
