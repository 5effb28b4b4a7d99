import type { Adapter } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf } from '@relset/sql-ast/plugin';
import { type AdapterTestTag, TAGS } from './tags.js';

/** An empty database that one test has to itself. */
export interface TestDatabase {
  /** A new adapter on this database. A test may hold several, and may ask for one after it has closed the others. */
  adapter(): Adapter;
  /** Called after the test, when its adapters are closed. */
  remove?(): unknown;
}

/** The options of `adapterTests`. */
export interface AdapterTestOptions {
  /** Called once in each test, and twice in a test that compares two databases. */
  createDatabase(): TestDatabase | Promise<TestDatabase>;
  /**
   * A statement with one `?` that fails when an ordinary word is bound to it, with a message in which the database
   * repeats that word. The tests check that the adapter takes it out.
   *
   * @example 'select cast(? as integer)'
   */
  readonly echoingSql: string;
  /** The tests to leave out, each with the reason that the report then shows. */
  readonly skip?: { readonly [Tag in AdapterTestTag]?: string | undefined } | undefined;
}

export function checkTestOptions(options: AdapterTestOptions): void {
  checkOptions('adapterTests()', options, ['createDatabase', 'echoingSql', 'skip']);
  if (typeof options?.createDatabase !== 'function') {
    throw new UsageError(
      `The option "createDatabase" must be a function, but got ${kindOf(options?.createDatabase)}.`,
    );
  }
  if (typeof options.echoingSql !== 'string' || !options.echoingSql.includes('?')) {
    throw new UsageError(
      'The option "echoingSql" must be a statement whose error repeats the text that is bound to its ?.',
    );
  }
  checkOptions('"skip"', options.skip, TAGS);
  for (const [tag, reason] of Object.entries(options.skip ?? {})) {
    if (reason === undefined || (typeof reason === 'string' && reason.trim() !== '')) continue;
    throw new UsageError(`The tag "${tag}" needs a reason, as text, for skipping its tests.`);
  }
}
