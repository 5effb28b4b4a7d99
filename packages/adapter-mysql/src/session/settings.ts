import type { Query, SessionSettings } from '@relset/dataset/adapter';
import { UnsupportedError } from '@relset/sql-ast';
import { splitStatements, tokenize } from '@relset/sql-ast/plugin';
import { mysqlDialect } from '../dialect/dialect.js';
import { code } from '../dialect/syntax.js';

/** A query with the database in which it is to find its tables, if that is not the connection's own. */
export interface PlacedQuery extends Query {
  readonly database?: string | undefined;
}

const MAY_CHANGE = /\b(use|set)\b/i;

function refuse(settings: ReadonlyMap<string, unknown>): never {
  throw new UnsupportedError(
    `the session setting ${[...settings.keys()].join(', ')}`,
    'MySQL',
    "Its settings do not end with a transaction, so the connection's next user would get them.",
  );
}

/** The one setting that Relset can apply is the search path, as the name of one database. */
export class MysqlSettings implements SessionSettings {
  readonly set = refuse;
  readonly searchPath: Query = {
    text: "select concat('`', replace(coalesce(database(), ''), '`', '``'), '`') as path",
    values: [],
    shape: { columns: [], open: true },
  };

  /** `home` is the database that connections start in. */
  constructor(readonly home: string | undefined) {}

  attach<Q extends Query>(query: Q, settings: ReadonlyMap<string, string>): Q & PlacedQuery {
    const path = settings.get('search_path');
    if (path === undefined || settings.size > 1) refuse(settings);
    const [name, ...more] = tokenize(path, mysqlDialect);
    if (!name || more.length > 0)
      throw new UnsupportedError('a search path that is not one database', 'MySQL');
    return { ...query, database: name.kind === 'name' ? name.value : path.trim() };
  }

  matters(): boolean {
    return true;
  }

  changedBy({ text }: Query): ReturnType<SessionSettings['changedBy']> {
    if (!MAY_CHANGE.test(text)) return undefined;
    let change: 'settings' | undefined;
    for (const { tokens } of splitStatements(text, mysqlDialect)) {
      const [verb, subject] = code(tokens);
      if (verb?.value === 'use') return 'search path';
      if (verb?.value === 'set' && subject?.value !== 'transaction') change = 'settings';
    }
    return change;
  }
}
