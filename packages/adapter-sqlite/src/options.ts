import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions, kindOf } from '@relset/sql-ast/plugin';
import type { SqliteDriver } from './driver.js';
import { openModeOf } from './url-parameters.js';

/** A part of better-sqlite3's `Database`. Annotate the parameter of `onOpen` with that type to get the rest. */
export interface SqliteHandle {
  function(name: string, body: (...args: never[]) => unknown): unknown;
  function(name: string, options: object, body: (...args: never[]) => unknown): unknown;
  loadExtension(path: string): unknown;
  pragma(source: string, options?: { simple?: boolean | undefined }): unknown;
  exec(source: string): unknown;
  backup(destination: string): Promise<unknown>;
}

/** The options of a SQLite adapter. `Handle` is the open database of its driver. */
export interface SqliteOptions<Handle = SqliteHandle> {
  /** Opens an existing file so that nothing can change it. */
  readonly readOnly?: boolean | undefined;
  /** Fails if there is no such file, instead of creating it. */
  readonly mustExist?: boolean | undefined;
  /** Milliseconds to wait for a lock that another connection holds on the file. The default is 5,000. */
  readonly busyTimeout?: number | undefined;
  /** Milliseconds to wait behind a transaction of this adapter that runs no statement. The default is 10,000. */
  readonly waitTimeout?: number | undefined;
  /** How many prepared statements are kept. The default is 500. */
  readonly keptStatements?: number | undefined;
  /** Set in this order when the database opens, as in `{ journal_mode: 'wal' }`. */
  readonly pragmas?: Readonly<Record<string, string | number | boolean>> | undefined;
  /** Gets the driver's handle before the first statement, to add functions or load extensions. */
  onOpen?(handle: Handle): void;
}

export interface Settings {
  readonly driver: SqliteDriver;
  readonly path: string;
  readonly readOnly: boolean;
  readonly mustExist: boolean;
  readonly busyTimeout: number;
  readonly waitTimeout: number;
  readonly keptStatements: number;
  readonly pragmas: readonly (readonly [name: string, value: string])[];
  readonly onOpen: ((handle: unknown) => void) | undefined;
}

const MEMORY = ':memory:';
const LONGEST_TIMER = 2 ** 31 - 1;
const OPTIONS = [
  'readOnly',
  'mustExist',
  'busyTimeout',
  'waitTimeout',
  'keptStatements',
  'pragmas',
  'onOpen',
];

export function settingsOf(
  driver: SqliteDriver,
  target: string | URL,
  options: SqliteOptions<unknown>,
): Settings {
  checkOptions(driver.caller, options, [...OPTIONS, ...(driver.options ?? [])]);
  const { readOnly = false, mustExist = false, pragmas = {}, onOpen } = options;
  checkKind('readOnly', readOnly, 'a boolean');
  checkKind('mustExist', mustExist, 'a boolean');
  checkKind('pragmas', pragmas, 'an object');
  if (onOpen !== undefined) checkKind('onOpen', onOpen, 'a function');
  const mode = target instanceof URL ? openModeOf(target.searchParams) : undefined;
  const path = mode?.inMemory ? MEMORY : target;
  if (path === MEMORY && (readOnly || mustExist)) {
    throw new UsageError('A database in memory starts empty, so readOnly and mustExist need a file.');
  }
  const count = (
    name: 'busyTimeout' | 'waitTimeout' | 'keptStatements',
    usual: number,
    least: number,
  ): number => Math.min(checkCount(`The option "${name}"`, options[name] ?? usual, least), LONGEST_TIMER);
  return {
    driver,
    path: absolutePath(driver.caller, path),
    readOnly: readOnly || mode?.readOnly === true,
    mustExist: mustExist || mode?.mustExist === true,
    busyTimeout: count('busyTimeout', 5000, 0),
    waitTimeout: count('waitTimeout', 10_000, 1),
    keptStatements: count('keptStatements', 500, 1),
    pragmas: Object.entries(pragmas).map(([name, value]) => [name.toLowerCase(), pragmaValue(name, value)]),
    onOpen,
  };
}

/** The file's real path, whether it exists yet or not. Each database in memory gets a name of its own. */
export function identityOf(path: string): string {
  return path === MEMORY ? `${MEMORY}${randomUUID()}` : realPath(path);
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

function absolutePath(caller: string, path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path !== 'string' || path.trim() === '' || path.includes('\0')) {
    const got = typeof path === 'string' ? 'text that names no file' : kindOf(path);
    throw new UsageError(`${caller} takes the path of a file, or ':memory:', but got ${got}.`);
  }
  if (/^(file:|sqlite:|\w{2,}:\/\/)/i.test(path)) {
    throw new UsageError(`${caller} takes a plain path, such as 'data/app.db', but got a URL as text.`);
  }
  return path === MEMORY ? path : resolve(path);
}

function pragmaValue(name: string, value: unknown): string {
  if (name.toLowerCase() === 'busy_timeout') {
    throw new UsageError('The pragma busy_timeout would block the event loop. Use the option busyTimeout.');
  }
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'boolean' || Number.isFinite(value)) return String(Number(value));
  throw new UsageError(`The pragma "${name}" takes text, a number or a boolean, but got ${kindOf(value)}.`);
}

function checkKind(option: string, value: unknown, kind: string): void {
  if (kindOf(value) === kind) return;
  throw new UsageError(`The option "${option}" must be ${kind}, but got ${kindOf(value)}.`);
}
