import type { ValueType } from '@relset/sql-ast/plugin';
import { Refusal } from '../refusal.js';
import { arrayField, rectangular } from './array.js';
import { dateField, timeField, timestampField } from './calendar.js';
import { customField } from './custom.js';
import type { Field, Place } from './field.js';
import { jsonField } from './json.js';
import { decimalField, realField, wholeField } from './numbers.js';
import { booleanField, bytesField, enumField, textField, uuidField } from './scalars.js';

/** The field for a column's type, or for the items of an array. */
export function fieldOf(place: Place): Field {
  const field = familyField(place);
  const nullable = place.type.nullable === true || field.nullable === true;
  return {
    ...field,
    nullable,
    read(value) {
      if (value === null) return nullable ? null : new Refusal('Cannot be null.');
      if (value === undefined) return new Refusal('Required.');
      // A form's text may have been refused already.
      return value instanceof Refusal ? value : field.read(value);
    },
  };
}

function familyField(place: Place): Field {
  switch (place.type.family) {
    case 'integer':
    case 'bigint':
      return wholeField(place);
    case 'real':
      return realField(place);
    case 'decimal':
      return decimalField(place);
    case 'text':
      return textField(place);
    case 'uuid':
      return uuidField(place);
    case 'enum':
      return enumField(place);
    case 'boolean':
      return booleanField(place);
    case 'date':
      return dateField(place);
    case 'time':
      return timeField(place);
    case 'timestamp':
      return timestampField(place);
    case 'json':
      return jsonField(place);
    case 'bytes':
      return bytesField();
    case 'array':
      return listField(place);
    case 'custom':
    case 'stored':
      return customField(place);
  }
}

function listField({ type, dialects }: Place): Field {
  const element = type.element!;
  const nested = element.family === 'array';
  // The name of an array's database type also limits its items. An inner array is a dimension, and never NULL.
  const sqlType = element.sqlType ?? type.sqlType;
  const item = fieldOf({ type: { ...element, sqlType, nullable: element.nullable && !nested }, dialects });
  const field = arrayField(item, nested);
  return nested ? rectangular(field, dimensionsOf(type)) : field;
}

function dimensionsOf({ element }: ValueType): number {
  return element ? 1 + dimensionsOf(element) : 0;
}
