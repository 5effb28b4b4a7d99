import { sqlite } from '@relset/adapter-sqlite';
import { adapterTests } from '@relset/adapter-tests';

const options = { createDatabase: () => ({ adapter: () => sqlite() }), echoingSql: 'select ?' };

adapterTests({ ...options, skip: { timeouts: 'It has no timers.' } });
// @ts-expect-error There is no such tag.
adapterTests({ ...options, skip: { timeout: 'It has no timers.' } });
// @ts-expect-error A tag needs a reason.
adapterTests({ ...options, skip: { timeouts: true } });
