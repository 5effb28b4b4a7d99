import { type AdapterTestOptions, adapterTests } from '@relset/adapter-tests';
import { beforeEach } from 'vitest';
import type { Target } from './targets/target.js';

/** What follows from the database, whichever driver reaches it. */
const BY_KIND = {
  postgres: {
    echoingSql: 'select cast(? as integer)',
    skip: { 'NUL in text': 'PostgreSQL cannot hold it.' },
  },
  sqlite: {
    echoingSql: "select json_extract('{}', ?)",
    skip: { cancelling: 'A statement runs on the main thread, and the driver cannot interrupt it.' },
  },
  mysql: {
    echoingSql: 'select bin_to_uuid(?)',
    skip: {
      'deferred constraints': 'MySQL checks each constraint at once.',
      'infinite numbers': 'MySQL holds only finite numbers.',
      'arrays without a definition': 'An array is stored as JSON, and the catalogue does not say of what.',
    },
  },
} satisfies Record<Target['kind'], Partial<AdapterTestOptions>>;

/** Declares the published conformance tests on a target, whose own database is quicker to get than a new one. */
export function adapterConformance(target: Target, skip?: AdapterTestOptions['skip']): void {
  const usual = BY_KIND[target.kind];
  let taken = false;
  beforeEach(() => void (taken = false));
  adapterTests({
    createDatabase() {
      if (taken) return target.another().then((other) => ({ adapter: () => other.adapter() }));
      taken = true;
      return { adapter: () => target.adapter() };
    },
    echoingSql: usual.echoingSql,
    skip: { ...usual.skip, ...skip },
  });
}
