import {
  type Field,
  resultColumns,
  type Row,
  type RowMapper,
  rowMapper,
  sameShape,
  type StoredRows,
} from '@relset/dataset/adapter';
import type { RowShape } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { type ByteRowDecoder, byteRowDecoder } from './byte-decoders.js';
import { decoderOf, type TextDecoder } from './decoders.js';
import { ReportedTypes } from './reported-types.js';

/** Makes the rows of one kind of result. */
export interface RowDecoder {
  readonly shape: RowShape;
  readonly version: number;
  readonly fromTexts: RowMapper;
  readonly fromBytes: ByteRowDecoder | undefined;
}

const RESULT_KINDS = 2000;
const SHAPES_PER_KIND = 8;

/** The row decoders of one adapter. Statements with the same columns share one, so few are ever generated. */
export class RowDecoders {
  readonly types = new ReportedTypes();
  readonly #cache = new LRUCache<string, RowDecoder[]>({ max: RESULT_KINDS });
  readonly #byFields = new WeakMap<readonly Field[], RowDecoder>();
  #version = 0;

  setDecoder(oid: number, decode: TextDecoder): void {
    this.types.setDecoder(oid, decode);
    this.#version++;
    this.#cache.clear();
  }

  /** `last` is the decoder that these same fields had before. */
  for(fields: readonly Field[], shape: RowShape, last?: RowDecoder): RowDecoder {
    if (last?.version === this.#version && sameShape(last.shape, shape)) return last;
    let key = '';
    for (const field of fields) key += `${field.name}\0${field.type}\0`;
    const known = this.#cache.get(key) ?? [];
    let decoder = known.find((candidate) => sameShape(candidate.shape, shape));
    if (!decoder) {
      decoder = this.#build(fields, shape);
      this.#cache.set(key, [decoder, ...known.slice(0, SHAPES_PER_KIND - 1)]);
    }
    return decoder;
  }

  /** The fields of a kept result, or of a cursor, come again as the same array. */
  decode({ fields, rows }: StoredRows, shape: RowShape): Row[] {
    if (fields.length === 0 && rows.length === 0) return [];
    const last = this.#byFields.get(fields);
    const decoder = this.for(fields, shape, last);
    if (decoder !== last) this.#byFields.set(fields, decoder);
    return rows.map((row) => decoder.fromTexts(row));
  }

  #build(fields: readonly Field[], shape: RowShape): RowDecoder {
    const columns = resultColumns(shape, fields, (field) => this.types.of(Number(field.type)));
    const names = columns.map((column) => column.name);
    const decoders = columns.map((column) => decoderOf(column.type, column.name));
    const fromBytes = byteRowDecoder(columns, decoders);
    return { shape, version: this.#version, fromTexts: rowMapper(names, decoders), fromBytes };
  }
}
