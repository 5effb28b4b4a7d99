import { type DialectName, UnsupportedError } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';

/** The parts of DDL that a database lacks, each with advice. */
const LACKS = {
  postgres: {
    'STRICT tables': 'Its tables always check their types.',
    'WITHOUT ROWID': '',
  },
  sqlite: {
    'unlogged tables': '',
    'materialized views': 'Use createTable() with the option `as`.',
    'CHECK OPTION': '',
    CASCADE: 'Drop what depends on the object first.',
    'index methods': '',
    'operator classes': '',
    INCLUDE: 'Add the columns to the index itself.',
    CONCURRENTLY: '',
    'full-text indexes': 'Create an FTS5 table with db.run().',
    'spatial indexes': 'Create an R*Tree table with db.run().',
    'NULLS FIRST or LAST in an index': '',
    'foreign keys to another schema': '',
  },
} as const;

type Ability = { [D in DialectName]: keyof (typeof LACKS)[D] }[DialectName];

/** Throws for the first ability that is wanted, and that the database lacks. */
export function need(dialect: Dialect, wanted: Partial<Record<Ability, unknown>>): void {
  const lacks: Partial<Record<string, string>> = LACKS[dialect.name];
  for (const [ability, isWanted] of Object.entries(wanted)) {
    if (isWanted && ability in lacks) throw new UnsupportedError(ability, dialect.title, lacks[ability]);
  }
}
