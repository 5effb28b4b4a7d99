export { inOneGo } from './in-one-go.js';
export { portableSql, randomFunction, takesName } from './portable-sql.js';
export { runScript, spawnScript } from './script.js';
export type { RunningScript, ScriptOptions, ScriptResult } from './script.js';
export * from './servers.js';
export { homeSchema } from './targets/home-schema.js';
export { sharedMysql } from './targets/mysql.js';
export {
  eachDatabase,
  KINDS,
  mysqlTarget,
  postgresTarget,
  sqliteTarget,
  targetOf,
} from './targets/suites.js';
export type { Target } from './targets/target.js';
export { thirdDialect } from './third-dialect.js';
