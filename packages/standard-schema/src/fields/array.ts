import { expected, Refusal } from '../refusal.js';
import type { Field } from './field.js';

/** `nested` says that the items are arrays too. */
export function arrayField(item: Field, nested: boolean): Field {
  return {
    item,
    read(value) {
      if (!Array.isArray(value)) return expected('an array', value);
      const refusal = new Refusal();
      const items: unknown[] = [];
      for (let i = 0; i < value.length && !refusal.full; i++)
        refusal.note(i, (items[i] = item.read(value[i])));
      return refusal.or(items);
    },
    spellings(describer) {
      const items = describer.schemaOf(item);
      return [{ type: 'array', items: nested ? { ...items, minItems: 1 } : items }];
    },
  };
}

/** SQL has no arrays of arrays, but only arrays of several dimensions, each with one length above zero. */
export function rectangular(field: Field, dimensions: number): Field {
  return {
    ...field,
    read(value) {
      const array = field.read(value);
      if (array instanceof Refusal) return array;
      let rows = array as unknown[][];
      for (let dimension = 1; dimension < dimensions; dimension++) {
        if (rows.some((row) => row.length === 0 || row.length !== rows[0]!.length))
          return new Refusal('Expected inner arrays that have one length, and are not empty.');
        rows = rows.flat() as unknown[][];
      }
      return array;
    },
  };
}
