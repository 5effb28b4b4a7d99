import { UsageError } from '@relset/sql-ast';
import { checkOptions, isRegExp, kindOf } from '@relset/sql-ast/plugin';
import type { Duplicate } from './report.js';

/** The options of `detectDuplicateQueries`. Those given to `duplicateQueries` are their defaults. */
export interface DetectOptions {
  /** Writes the report with `console.warn`, and does not throw. */
  readonly warn?: boolean | undefined;
  /** Gets the findings, if there are any. Nothing is then thrown or written. */
  readonly handler?: ((duplicates: readonly Duplicate[]) => unknown) | undefined;
  /** Chooses the lines of each stack that are shown. It does not change what is found. */
  readonly stackFilter?: RegExp | ((line: string) => boolean) | undefined;
}

export function checkFunction(subject: string, value: unknown): void {
  if (typeof value !== 'function') throw new UsageError(`${subject} a function, but got ${kindOf(value)}.`);
}

export function checkDetectOptions(call: string, options: DetectOptions = {}): DetectOptions {
  checkOptions(call, options, ['warn', 'handler', 'stackFilter']);
  const { warn, handler, stackFilter } = options;
  if (warn !== undefined && typeof warn !== 'boolean') {
    throw new UsageError(`The option "warn" must be true or false, but got ${kindOf(warn)}.`);
  }
  if (handler !== undefined) checkFunction('The option "handler" must be', handler);
  if (stackFilter !== undefined && !isRegExp(stackFilter)) {
    checkFunction('The option "stackFilter" must be a RegExp or', stackFilter);
  }
  return options;
}
