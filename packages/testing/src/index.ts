export { runScript, spawnScript } from './script.js';
export type { RunningScript, ScriptOptions, ScriptResult } from './script.js';
export * from './servers.js';
export { eachDatabase, postgresTarget, sqliteTarget } from './targets/suites.js';
export type { Target } from './targets/target.js';
export { thirdDialect } from './third-dialect.js';
