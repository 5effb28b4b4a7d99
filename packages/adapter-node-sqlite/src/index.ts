export { nodeSqlite, type NodeSqliteOptions } from './adapter.js';
export type { NodeSqliteHandle } from './module.js';
