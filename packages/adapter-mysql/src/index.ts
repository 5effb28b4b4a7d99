export { mysqlDialect } from './dialect/dialect.js';
export { mysql } from './mysql.js';
export type { MysqlOptions, MysqlPoolOptions } from './options.js';
