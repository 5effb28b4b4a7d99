import { AsyncLocalStorage } from 'node:async_hooks';
import { shared } from '@relset/sql-ast/plugin';

type Check = () => Promise<void>;

const scopes = shared(
  'relset.schema.finalChecks',
  () => new AsyncLocalStorage<{ checks: Check[]; open: boolean }>(),
);

/** Runs work, and then the checks that it has put off. Inside other such work, they wait for the end of that. */
export async function withFinalChecks(work: () => Promise<void>): Promise<void> {
  if (scopes.getStore()?.open) return await work();
  const scope = { checks: [] as Check[], open: true };
  await scopes.run(scope, work).finally(() => (scope.open = false));
  for (const check of scope.checks) await check();
}

/** Puts a check off until the end of the `alterTable` or migration, since a later step may mend what it is about. */
export function checkFinally(check: Check): void {
  scopes.getStore()!.checks.push(check);
}
