export { type Config, defineConfig } from './config.js';
export type { Environment } from './environment.js';
export { main } from './main.js';
export type { ColumnOverride } from './overrides/column-types.js';
