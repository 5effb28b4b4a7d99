import { type Field, type RowMapper, sameShape } from '@relset/dataset/adapter';
import type { RowShape } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { mapperOf, sameFields } from './rows.js';

/** A row mapper, with what it was made for. */
export interface Mapping {
  readonly shape: RowShape;
  readonly fields: readonly Field[];
  readonly map: RowMapper;
}

/** How many mappings may share one list of names, as `select count(*)` and `select max(x)` of many tables do. */
const ALIKE = 8;

/** Keeps generated mappers, since statements with different texts often give rows of one shape. */
export class Mappers {
  readonly #byNames = new LRUCache<string, Mapping[]>({ max: 500 });
  readonly #byFields = new WeakMap<readonly Field[], Mapping>();

  /** As `get`, for the fields of a kept result, which come again as the same array. */
  getKept(shape: RowShape, fields: readonly Field[]): Mapping {
    let mapping = this.#byFields.get(fields);
    if (!mapping || !sameShape(mapping.shape, shape))
      this.#byFields.set(fields, (mapping = this.get(shape, fields)));
    return mapping;
  }

  get(shape: RowShape, fields: readonly Field[]): Mapping {
    const key = fields.map(({ name }) => name).join();
    const alike = this.#byNames.get(key) ?? [];
    let mapping = alike.find((other) => sameShape(other.shape, shape) && sameFields(other.fields, fields));
    if (!mapping) {
      mapping = { shape, fields, map: mapperOf(shape, fields) };
      this.#byNames.set(key, [mapping, ...alike.slice(0, ALIKE - 1)]);
    }
    return mapping;
  }
}
