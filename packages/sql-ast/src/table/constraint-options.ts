import type { AnyExpression, Filter } from '../expression/types.js';
import { checkChoice, checkOptions } from '../messages.js';

/** What every constraint and index may have. Without a name, it gets a default one. */
export interface ConstraintOptions {
  readonly name?: string;
  readonly comment?: string;
}

/** What happens to a row when the row that it refers to is deleted or changes its key. */
export type ReferentialAction = 'cascade' | 'restrict' | 'set null' | 'set default' | 'no action';

/** The options of a foreign key. */
export interface ReferenceOptions extends ConstraintOptions {
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  /** true checks the key at commit. `'immediate'` only allows a transaction to defer it. */
  readonly deferrable?: boolean | 'immediate';
}

/** The options of an index. */
export interface IndexOptions extends ConstraintOptions {
  readonly unique?: boolean;
  /** Makes a partial index. */
  readonly where?: Filter;
  /** The access method, such as `gin`. */
  readonly method?: string;
  /** The operator class of every column, or one for each. */
  readonly operatorClass?: string | readonly (string | undefined)[];
  readonly include?: readonly (string | AnyExpression)[];
  readonly concurrently?: boolean;
  /** A full-text index over the columns, in the language `simple` unless one is given. */
  readonly fullText?: boolean | { readonly language: string };
  /** A GiST index. */
  readonly spatial?: boolean;
}

export const INDEX_OPTIONS: readonly (keyof IndexOptions)[] = [
  'name',
  'comment',
  'unique',
  'where',
  'method',
  'operatorClass',
  'include',
  'concurrently',
  'fullText',
  'spatial',
];

const ACTIONS: readonly ReferentialAction[] = ['cascade', 'restrict', 'set null', 'set default', 'no action'];

export function checkReferenceOptions(call: string, options: ReferenceOptions): ReferenceOptions {
  checkOptions(call, options, ['name', 'comment', 'onDelete', 'onUpdate', 'deferrable']);
  if (options.onDelete !== undefined) checkChoice('onDelete', options.onDelete, ACTIONS);
  if (options.onUpdate !== undefined) checkChoice('onUpdate', options.onUpdate, ACTIONS);
  return options;
}
