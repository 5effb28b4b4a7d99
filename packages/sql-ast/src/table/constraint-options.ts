import { UsageError } from '../errors.js';
import type { AnyExpression, Filter } from '../expression/types.js';
import { checkChoice, checkOptions, kindOf } from '../messages.js';
import { isPlainObject } from '../nodes/from-value.js';

/** What every constraint and index may have. Without a name, it gets a default one. */
export interface ConstraintOptions {
  readonly name?: string | undefined;
  readonly comment?: string | undefined;
}

/** The options of a primary key or unique constraint. */
export interface KeyOptions extends ConstraintOptions {
  /** true checks the key at commit. `'immediate'` checks it after each statement, unless a transaction defers it. */
  readonly deferrable?: boolean | 'immediate' | undefined;
}

/** The options of a check. */
export interface CheckConstraintOptions extends ConstraintOptions {
  /** Leaves the rows that are there unchecked, until `validateConstraint`. PostgreSQL only. */
  readonly notValid?: boolean | undefined;
}

/** What a foreign key refers to: a table's name, or a function that returns columns or a table. */
export type ReferenceTarget =
  | (() => void)
  // Given one signature, TypeScript 5.4 infers the function's result at once, which is circular if it names its own table.
  | ((unused?: undefined) => void)
  | string
  | { readonly schema: string; readonly name: string };

/** What happens to a row when the row that it refers to is deleted or changes its key. */
export type ReferentialAction = 'cascade' | 'restrict' | 'set null' | 'set default' | 'no action';

/** The options of a foreign key. */
export interface ReferenceOptions extends CheckConstraintOptions {
  readonly onDelete?: ReferentialAction | undefined;
  readonly onUpdate?: ReferentialAction | undefined;
  /** true checks the key at commit. `'immediate'` only allows a transaction to defer it. */
  readonly deferrable?: boolean | 'immediate' | undefined;
}

/** The options of an index. */
export interface IndexOptions extends ConstraintOptions {
  readonly unique?: boolean | undefined;
  /** Makes a partial index. */
  readonly where?: Filter | undefined;
  /** In a database without partial indexes, `where` becomes a last term that is NULL for the other rows. */
  readonly emulateWhere?: boolean | undefined;
  /** The access method, such as `gin`. */
  readonly method?: string | undefined;
  /** The operator class of every column, or one for each. */
  readonly operatorClass?: string | readonly (string | undefined)[] | undefined;
  readonly include?: readonly (string | AnyExpression)[] | undefined;
  readonly concurrently?: boolean | undefined;
  /** A full-text index over the columns, in the language `simple` unless one is given. */
  readonly fullText?: boolean | { readonly language: string } | undefined;
  /** A GiST index. */
  readonly spatial?: boolean | undefined;
  /** Storage options of the access method, such as `{ fillfactor: 70 }`. */
  readonly with?: Readonly<Record<string, string | number | boolean>> | undefined;
}

const INDEX_OPTIONS: readonly (keyof IndexOptions)[] = [
  'name',
  'comment',
  'unique',
  'where',
  'emulateWhere',
  'method',
  'operatorClass',
  'include',
  'concurrently',
  'fullText',
  'spatial',
  'with',
];

const ACTIONS: readonly ReferentialAction[] = ['cascade', 'restrict', 'set null', 'set default', 'no action'];

export function checkIndexOptions(call: string, options: IndexOptions = {}): IndexOptions {
  checkOptions(call, options, INDEX_OPTIONS);
  const { with: storage = {} } = options;
  if (!isPlainObject(storage))
    throw new UsageError(
      `The option "with" is an object such as { fillfactor: 70 }, but got ${kindOf(storage)}.`,
    );
  for (const [name, value] of Object.entries(storage)) {
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) continue;
    throw new UsageError(
      `The storage option "${name}" is text, a finite number or a boolean, but got ${kindOf(value)}.`,
    );
  }
  return options;
}

export function checkKeyOptions(call: string, options: KeyOptions = {}): KeyOptions {
  checkOptions(call, options, ['name', 'comment', 'deferrable']);
  const { deferrable = false } = options;
  if (typeof deferrable === 'boolean' || deferrable === 'immediate') return options;
  throw new UsageError(`The option "deferrable" of ${call} is true, false or 'immediate'.`);
}

/** The target of a foreign key as a function, which a name does not need to be. */
export function lazyTarget(call: string, target: unknown): () => unknown {
  if (typeof target === 'function') return target as () => unknown;
  const parts = isPlainObject(target) ? [target.schema, target.name] : [target];
  if (parts.every((part) => typeof part === 'string' && part !== '')) return () => target;
  throw new UsageError(
    `${call} takes a function that returns the column or the table, as in () => artists.id, or a table's name.`,
  );
}

export function checkReferenceOptions(call: string, options: ReferenceOptions): ReferenceOptions {
  checkOptions(call, options, ['name', 'comment', 'onDelete', 'onUpdate', 'deferrable', 'notValid']);
  if (options.onDelete !== undefined) checkChoice('onDelete', options.onDelete, ACTIONS);
  if (options.onUpdate !== undefined) checkChoice('onUpdate', options.onUpdate, ACTIONS);
  return options;
}
