import type { Field, Query } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { classify, postgresDialect, verbOf } from '@relset/sql-ast/plugin';
import { type Test, testsFor } from './parameters.js';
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
  /** A value that fails its parameter's test needs a fresh Parse. */
  readonly tests: readonly (readonly [number, Test])[];
  decoder: RowDecoder | undefined;
}

const PLANNED = new Set(['select', 'insert', 'update', 'delete', 'merge', 'with', 'values', 'table']);

/** The named statements of one connection. */
export class PreparedSet {
  readonly #statements = new Map<string, Prepared>();
  /** The exchanges under way that parse a statement, by its name. */
  readonly #parsing = new Map<string, Exchange>();
  #unwanted: string[] | undefined;

  has(name: string): boolean {
    return this.#statements.has(name);
  }

  isParsing(name: string): boolean {
    return this.#parsing.has(name);
  }

  /** The statement, if it can run without being parsed. Otherwise its name is freed for a new Parse. */
  reusable(name: string, { text, values }: Query, epoch: number): Prepared | undefined {
    const known = this.#statements.get(name);
    if (known?.epoch === epoch && known.text === text) {
      if (known.tests.every(([index, test]) => values[index] == null || test(values[index]))) return known;
    }
    // The server looks only at the first 63 bytes of a name.
    if (!/^[\x21-\x7e]{1,63}$/.test(name)) {
      throw new UsageError('The name of a statement must be 1 to 63 ASCII characters, without spaces.');
    }
    // Behind a pooler, another client may have left this name on the server. Closing an unknown name is no error.
    this.discard(name);
    return undefined;
  }

  startParsing(name: string, exchange: Exchange): void {
    this.#parsing.set(name, exchange);
  }

  /** Keeps a statement that the server has accepted, unless it was discarded in the meantime. */
  endParsing(name: string, epoch: number, exchange: Exchange): void {
    if (this.#parsing.get(name) !== exchange) return;
    this.#parsing.delete(name);
    if (exchange.bound) this.#add(name, epoch, exchange);
    else this.discard(name);
  }

  #add(
    name: string,
    epoch: number,
    { query: { text }, fields, decoder, parameterTypes = [] }: Exchange,
  ): void {
    const { effect, unknownCalls } = classify(text, postgresDialect);
    const tests = testsFor(
      parameterTypes,
      unknownCalls.length > 0 || (effect !== 'read' && effect !== 'lock'),
    );
    this.#statements.set(name, {
      text,
      epoch,
      fields,
      decoder,
      tests,
      fixed: PLANNED.has(verbOf(text, postgresDialect)),
    });
  }

  /** Forgets a statement. The server is told with the next request. */
  discard(name: string): void {
    this.#statements.delete(name);
    this.#parsing.delete(name);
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
