import { type Dialect, postgresDialect, sqliteDialect } from '@relset/sql-ast/plugin';

/** The databases whose limits a schema keeps, unless it is told of one. */
export const BUILT_IN_DIALECTS: readonly Dialect[] = [postgresDialect, sqliteDialect];
