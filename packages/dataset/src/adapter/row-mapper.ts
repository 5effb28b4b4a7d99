import { isError } from '@relset/sql-ast/plugin';
import type { Decoder, Row } from './contract.js';

/** Makes a row from its stored values, by position. */
export type RowMapper = (stored: readonly unknown[]) => Row;

/** A name as the key of an object literal. It is data: even `__proto__` becomes an own property. */
export function literalKey(name: string): string {
  return name === '__proto__' ? '["__proto__"]' : JSON.stringify(name);
}

/** Sets an own property, whatever its name. */
export function setOwn(row: object, name: string, value: unknown): void {
  if (name !== '__proto__') (row as Row)[name] = value;
  else Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Runs generated code with some arguments. Gives undefined where the runtime forbids that. */
export function generate<T>(body: string, scope: Readonly<Record<string, unknown>>): T | undefined {
  try {
    return new Function(...Object.keys(scope), `"use strict"; ${body}`)(...Object.values(scope)) as T;
  } catch (error) {
    if (isError(error) && error.name === 'EvalError') return undefined;
    throw error;
  }
}

/** One function for all rows of a statement. Generated code gives every row the same hidden class at once. */
export function rowMapper(names: readonly string[], decoders: readonly (Decoder | undefined)[]): RowMapper {
  const fields = names.map(
    (name, i) =>
      `${literalKey(name)}: ${decoders[i] ? `r[${i}] === null ? null : d${i}(r[${i}])` : `r[${i}]`}`,
  );
  const locals = decoders.map((decoder, i) => (decoder ? `const d${i} = decoders[${i}];` : '')).join('');
  return (
    generate<RowMapper>(`${locals} return (r) => ({ ${fields.join(', ')} });`, { decoders }) ??
    ((stored) => {
      const row: Row = {};
      names.forEach((name, i) =>
        setOwn(row, name, stored[i] === null || !decoders[i] ? stored[i] : decoders[i](stored[i] as never)),
      );
      return row;
    })
  );
}
