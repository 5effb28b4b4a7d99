import type { SqlFunctions } from '@relset/adapter-sqlite/engine';
import { withBuffers } from './blobs.js';

/** No SQL value, so a statement fails when a function returns it. */
const NO_VALUE = {};

/**
 * Carries what a SQL function throws around the driver, to the caller of the statement. In Deno, `all()` never
 * returns once a function has thrown.
 */
export class FunctionErrors {
  #thrown: { readonly error: unknown } | undefined;

  /** The function to give to the driver. */
  wrap(body: SqlFunctions[string]): SqlFunctions[string] {
    return (...args) => {
      try {
        return body(...withBuffers(args));
      } catch (error) {
        this.#thrown = { error };
        return NO_VALUE;
      }
    };
  }

  /** Makes a call to the driver that may run functions. */
  around<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw this.#thrown ? this.#thrown.error : error;
    } finally {
      this.#thrown = undefined;
    }
  }
}
