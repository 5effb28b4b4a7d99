import type { Field, Query } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { postgresDialect, verbOf } from '@relset/sql-ast/plugin';
import type { RowDecoder } from './values/row-decoders.js';
import type { Exchange } from './wire/exchange.js';

/** A statement that the server has under a name. */
export interface Prepared {
  readonly text: string;
  readonly fields: readonly Field[];
  /** Whether the server makes sure that its columns stay the same. For FETCH or EXECUTE it does not. */
  readonly fixed: boolean;
  /** The adapter's `epoch` when it was parsed. */
  readonly epoch: number;
  /** The parameters whose types are in NARROW. */
  readonly narrow: readonly { readonly index: number; readonly excess: RegExp }[];
  decoder: RowDecoder | undefined;
}

const PLANNED = new Set(['select', 'insert', 'update', 'delete', 'merge', 'with', 'values', 'table']);

/**
 * The types real, date and char(n) and their arrays, each with a test for values that it would cut short without
 * an error. A parameter keeps its type when a migration widens the column, so such a value needs a fresh Parse.
 */
const NARROW = new Map([
  [700, /[1-9](\.?\d){6}/],
  [1021, /[1-9](\.?\d){6}/],
  [1082, /:/],
  [1182, /:/],
  [1042, / $/],
  [1014, / "/],
]);

/** The named statements of one connection. */
export class PreparedSet {
  readonly #statements = new Map<string, Prepared>();
  #unwanted: string[] | undefined;

  has(name: string): boolean {
    return this.#statements.has(name);
  }

  /** The statement, if it can run without being parsed. Otherwise its name is freed for a new Parse. */
  reusable(name: string, { text, values }: Query, epoch: number): Prepared | undefined {
    const known = this.#statements.get(name);
    if (known?.epoch === epoch && known.text === text) {
      if (!known.narrow.some(({ index, excess }) => excess.test(String(values[index])))) return known;
    }
    // The server looks only at the first 63 bytes of a name.
    if (!/^[\x21-\x7e]{1,63}$/.test(name)) {
      throw new UsageError('The name of a statement must be 1 to 63 ASCII characters, without spaces.');
    }
    // Behind a pooler, another client may have left this name on the server. Closing an unknown name is no error.
    this.discard(name);
    return undefined;
  }

  add(
    name: string,
    epoch: number,
    { query: { text }, fields, decoder, parameterTypes = [] }: Exchange,
  ): void {
    const narrow = parameterTypes.flatMap((oid, index) =>
      NARROW.has(oid) ? { index, excess: NARROW.get(oid)! } : [],
    );
    this.#statements.set(name, {
      text,
      epoch,
      fields,
      decoder,
      narrow,
      fixed: PLANNED.has(verbOf(text, postgresDialect)),
    });
  }

  /** Forgets a statement. The server is told with the next request. */
  discard(name: string): void {
    this.#statements.delete(name);
    (this.#unwanted ??= []).push(name);
  }

  get unwanted(): readonly string[] | undefined {
    return this.#unwanted;
  }

  /** Notes that the unwanted names have gone into a request. */
  told(): void {
    this.#unwanted = undefined;
  }
}
