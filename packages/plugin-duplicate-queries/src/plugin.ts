import { AsyncLocalStorage } from 'node:async_hooks';
import type { DatabasePlugin } from '@relset/dataset';
import { checkDetectOptions, checkFunction, type DetectOptions } from './options.js';
import { describe, type Duplicate, DuplicateQueries, filterStacks } from './report.js';
import { Scope, watch } from './scope.js';

/** What `duplicateQueries()` adds to a database. */
export interface DuplicateQueriesMethods {
  /**
   * Runs a function, and then throws `DuplicateQueries` if one SQL text ran more than once from the same place.
   * If the function throws, the findings are a warning and its error is rethrown.
   */
  detectDuplicateQueries<T>(work: () => T, options?: DetectOptions): Promise<Awaited<T>>;
  /** Runs a function whose queries the scopes around it do not see. */
  ignoreDuplicateQueries<T>(work: () => T): T;
}

/** The scopes around the running code, for each use of the plugin. Node.js never frees a storage, so all share one. */
const watching = new AsyncLocalStorage<ReadonlyMap<symbol, readonly Scope[]>>();

function within<T>(use: symbol, scopes: readonly Scope[], work: () => T): T {
  return watching.run(new Map(watching.getStore()).set(use, scopes), work);
}

/** The plugin that finds N+1 queries. It sees all databases that share the connections, and so every model. */
export function duplicateQueries(defaults?: DetectOptions): DatabasePlugin<DuplicateQueriesMethods> {
  const preset = { ...checkDetectOptions('duplicateQueries()', defaults) };
  return {
    name: 'duplicateQueries',
    setup() {
      const use = Symbol('duplicateQueries');
      return {
        database: methodsFor(use, preset),
        executeShared(request, next) {
          const scopes = watching.getStore()?.get(use);
          if (scopes) watch(scopes, request);
          return next(request);
        },
      };
    },
  };
}

function methodsFor(use: symbol, preset: DetectOptions): DuplicateQueriesMethods {
  return {
    async detectDuplicateQueries<T>(work: () => T, given?: DetectOptions): Promise<Awaited<T>> {
      checkFunction('detectDuplicateQueries() takes', work);
      const own = checkDetectOptions('detectDuplicateQueries()', given);
      // A call that says whether to warn does not want the default handler.
      const options = { ...preset, ...(own.warn !== undefined && { handler: undefined }), ...own };
      const scope = new Scope();
      const around =
        watching
          .getStore()
          ?.get(use)
          ?.filter(({ open }) => open) ?? [];
      let result: Awaited<T>;
      try {
        result = await within(use, [...around, scope], work);
      } catch (error) {
        // The function's error matters most, so not even a failing handler takes its place.
        await report(scope.close(), { ...options, warn: true }).catch(console.warn);
        throw error;
      }
      await report(scope.close(), options);
      return result;
    },
    ignoreDuplicateQueries(work) {
      checkFunction('ignoreDuplicateQueries() takes', work);
      return within(use, [], work);
    },
  };
}

async function report(
  found: readonly Duplicate[],
  { warn, handler, stackFilter }: DetectOptions,
): Promise<void> {
  if (found.length === 0) return;
  const duplicates = filterStacks(found, stackFilter);
  if (handler) await handler(duplicates);
  else if (warn) console.warn(describe(duplicates));
  else throw new DuplicateQueries(duplicates);
}
