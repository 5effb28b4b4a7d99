import { UnsupportedError } from '@relset/sql-ast';
import type { DatabaseSync, SqliteModule, StatementSync } from './module.js';

/** The `node:sqlite` of this process, and the faults that it has. They are found by trying, since versions and Deno differ. */
export interface Runtime {
  readonly module: SqliteModule;
  /** Text that it reads ends at its first NUL, and nothing shows that more was there. */
  readonly cutsText: boolean;
  /** `all()` counts the columns before SQLite has noticed a changed schema, and so gives too few or too many. */
  readonly keepsOldColumns: boolean;
  /** `iterate()` takes an error for the end of the rows. */
  readonly hidesStepErrors: boolean;
}

let examined: Runtime | undefined;

/** Throws where `node:sqlite` is missing, or would give wrong values. */
export function runtime(assumeNoNul: boolean): Runtime {
  examined ??= examine();
  if (!examined.cutsText || assumeNoNul) return examined;
  throw unsupported(
    'Its node:sqlite cuts text at a NUL',
    'pass { assumeNoNul: true } if no text in the database has that character',
  );
}

function examine(): Runtime {
  // An import would fail while the program loads, with a message that names no remedy.
  const module = process.getBuiltinModule?.('node:sqlite') as SqliteModule | undefined;
  if (!module) throw unsupported('It has no node:sqlite');
  const database = new module.DatabaseSync(':memory:');
  try {
    checkUsable(database);
    return {
      module,
      cutsText: cutsText(database),
      keepsOldColumns: keepsOldColumns(database),
      hidesStepErrors: hidesStepErrors(database),
    };
  } finally {
    database.close();
  }
}

function checkUsable(database: DatabaseSync): void {
  const statement = database.prepare('select typeof(?)');
  const missing = [
    ...['function', 'isTransaction'].filter((name) => !(name in database)),
    ...['columns', 'iterate', 'setReturnArrays'].filter((name) => !(name in statement)),
  ];
  if (missing.length > 0) throw unsupported(`Its node:sqlite lacks ${missing.join(', ')}`);
  const [type] = inArrays(statement).all(new Uint8Array(new ArrayBuffer(0)))[0]!;
  if (type !== 'blob') throw unsupported('Its node:sqlite stores empty bytes as NULL');
}

function cutsText(database: DatabaseSync): boolean {
  return inArrays(database.prepare('select char(97, 0, 98)')).all()[0]![0] !== 'a\0b';
}

function keepsOldColumns(database: DatabaseSync): boolean {
  database.exec('create table sample (a); insert into sample values (1)');
  const statement = inArrays(database.prepare('select * from sample'));
  database.exec('alter table sample add column b');
  return statement.all()[0]!.length !== 2;
}

function hidesStepErrors(database: DatabaseSync): boolean {
  const failing = database.prepare("select json('{')");
  try {
    failing.iterate().next();
    return true;
  } catch {
    return false;
  }
}

function inArrays(statement: StatementSync): StatementSync {
  statement.setReturnArrays(true);
  return statement;
}

function unsupported(
  reason: string,
  alternative = 'use sqlite() from @relset/adapter-sqlite',
): UnsupportedError {
  const { deno, node } = process.versions;
  const advice = `${reason}. Use Node.js 24.16 or later, or else ${alternative}.`;
  return new UnsupportedError('nodeSqlite()', deno ? `Deno ${deno}` : `Node.js ${node}`, advice);
}
