import type { Request } from '@relset/dataset/plugin';
import type { DialectName } from '@relset/sql-ast';
import type { SelectNode, StatementNode } from '@relset/sql-ast/plugin';
import { effectOf, textOf } from './raw-sql.js';
import { rawStatementsIn } from './statements.js';
import { type Change, EVERY_CHANGE, EVERYTHING, keysOfTables, versionKey } from './versions.js';

/** The versions that a statement changes. */
export interface Writes {
  readonly keys: readonly string[];
  /** It has a COMMIT of its own, so it does not share the fate of a transaction around it. */
  readonly commits: boolean;
}

/** Only the tables that the statement names. What follows from those is in each reader's dependencies. */
export function writesOf({ statement, text, shape }: Request, dialect: DialectName): Writes {
  const keys = ownKeys(statement);
  let commits = false;
  for (const raw of rawStatementsIn(statement)) {
    const effect =
      raw === statement ? effectOf(text, dialect, shape !== null) : effectOf(textOf(raw), dialect, true);
    if (effect === 'read' || effect === 'none') continue;
    commits ||= effect === 'commit';
    if (effect === 'write' && raw.tables) keys.push(...keysOfTables(raw.tables.map(({ name }) => name)));
    else keys.push(EVERYTHING);
  }
  return { keys: keys.includes(EVERYTHING) ? [EVERYTHING] : [...new Set(keys)], commits };
}

function ownKeys(statement: StatementNode): string[] {
  switch (statement.kind) {
    case 'insert':
      return keysOf(statement.table, statement.conflict?.set.length ? ['write', 'update'] : ['write']);
    case 'update':
    case 'delete':
      return keysOf(statement.rows.from, ['write', statement.kind]);
    case 'truncate':
      // CASCADE follows every foreign key, even one without an action.
      return statement.cascade ? [EVERYTHING] : keysOf(statement.table, EVERY_CHANGE);
    default:
      return [];
  }
}

function keysOf(target: SelectNode['from'], changes: readonly Change[]): string[] {
  return target?.kind === 'table' ? changes.map((change) => versionKey(target.name, change)) : [EVERYTHING];
}
