// Scripts load this entry without vitest, so the list imports each adapter only when asked.
export { adapterRun, type AdapterRun, OTHER_ADAPTERS } from './adapters/list.js';
export { MYSQL_OPT_OUTS } from './adapters/mysql/lists.js';
