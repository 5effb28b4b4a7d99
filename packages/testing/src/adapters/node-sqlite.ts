import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { sqliteBackend } from '../targets/backend.js';
import type { OtherAdapter } from './other-adapter.js';

export const onNodeSqlite: OtherAdapter = {
  backend: { ...sqliteBackend, adapter: (path, options) => nodeSqlite(path, options) },
  optOuts: [],
};
