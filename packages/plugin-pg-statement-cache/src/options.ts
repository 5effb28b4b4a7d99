import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions, kindOf } from '@relset/sql-ast/plugin';

/** One SQL text, as one connection has seen it. */
export interface CachedStatement {
  readonly text: string;
  /** Its name in `pg_prepared_statements`, or undefined while it is only counted. */
  readonly name: string | undefined;
  /** Whether the server has accepted it. */
  readonly prepared: boolean;
  readonly executions: number;
  /** How many executions found it prepared. */
  readonly hits: number;
  /** When it last ran, in milliseconds since 1970, with a fraction. */
  readonly lastSeen: number;
}

/** The options of `statementCache`. Counts and sizes are for each connection. */
export interface StatementCacheOptions {
  /** With false, no statement gets a name. The default is true. */
  readonly enabled?: boolean | undefined;
  /** The execution on which a statement is prepared. The default is 2. */
  readonly prepareAfter?: number | undefined;
  /** The most statements to keep, prepared or only counted. The default is 1000. */
  readonly maxSize?: number | undefined;
  /** How many stay when a full cache needs room. The default is half of `maxSize`. */
  readonly minSize?: number | undefined;
  /** The statements with the lowest numbers go first. The default is `(lastSeen - now) / executions`. */
  readonly sorter?: ((now: number, statement: CachedStatement) => number) | undefined;
}

export type Policy = {
  readonly [Name in keyof StatementCacheOptions]-?: NonNullable<StatementCacheOptions[Name]>;
};

function idlePerExecution(now: number, { lastSeen, executions }: CachedStatement): number {
  return (lastSeen - now) / executions;
}

export function policyOf(options: StatementCacheOptions): Policy {
  checkOptions('statementCache()', options, ['enabled', 'prepareAfter', 'maxSize', 'minSize', 'sorter']);
  const { enabled = true, sorter = idlePerExecution } = options;
  const prepareAfter = checkCount('The option "prepareAfter"', options.prepareAfter ?? 2, 1);
  const maxSize = checkCount('The option "maxSize"', options.maxSize ?? 1000, 1);
  const minSize = checkCount('The option "minSize"', options.minSize ?? Math.floor(maxSize / 2));
  if (minSize >= maxSize) {
    throw new UsageError(`The option "minSize" (${minSize}) must be less than "maxSize" (${maxSize}).`);
  }
  if (typeof enabled !== 'boolean') {
    throw new UsageError(`The option "enabled" must be true or false, but got ${kindOf(enabled)}.`);
  }
  if (typeof sorter !== 'function') {
    throw new UsageError(`The option "sorter" must be a function, but got ${kindOf(sorter)}.`);
  }
  return { enabled, prepareAfter, maxSize, minSize, sorter };
}
