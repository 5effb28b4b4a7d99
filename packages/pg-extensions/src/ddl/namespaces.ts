import type { DropOptions } from '@relset/schema';
import type { Operation } from '@relset/schema/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import type { Methods } from '../ask.js';
import { type ObjectName, quote, quoteObject, textLiteral, words } from '../sql-text.js';
import { ddl, drop, MAY_HAVE_EXISTED, statement } from './statement.js';

/** The options of `createSchema`. */
export interface CreateSchemaOptions {
  readonly ifNotExists?: boolean | undefined;
  /** The role that owns it. */
  readonly owner?: string | undefined;
}

/** The options of `createExtension`. */
export interface CreateExtensionOptions {
  readonly ifNotExists?: boolean | undefined;
  readonly schema?: string | undefined;
  readonly version?: string | undefined;
  /** Also creates the extensions that it needs. */
  readonly cascade?: boolean | undefined;
}

/** The options of `createLanguage`. Without a handler, PostgreSQL creates the extension of that name. */
export interface CreateLanguageOptions {
  readonly orReplace?: boolean | undefined;
  readonly trusted?: boolean | undefined;
  readonly handler?: ObjectName | undefined;
  readonly inline?: ObjectName | undefined;
  readonly validator?: ObjectName | undefined;
}

/** The objects that belong to a whole database: schemas, extensions and languages. */
export interface NamespaceMethods {
  createSchema(name: string, options?: CreateSchemaOptions): Promise<void>;
  renameSchema(name: string, to: string): Promise<void>;
  dropSchema(name: string, options?: DropOptions): Promise<void>;
  createExtension(name: string, options?: CreateExtensionOptions): Promise<void>;
  dropExtension(name: string, options?: DropOptions): Promise<void>;
  createLanguage(name: string, options?: CreateLanguageOptions): Promise<void>;
  dropLanguage(name: string, options?: DropOptions): Promise<void>;
}

export const namespaceMethods: Methods<NamespaceMethods> = {
  createSchema: ddl((name, options = {}) => {
    checkOptions('createSchema()', options, ['ifNotExists', 'owner']);
    const { ifNotExists, owner } = options;
    const text = words(
      'create schema',
      ifNotExists && 'if not exists',
      quote(name),
      owner !== undefined && `authorization ${quote(owner)}`,
    );
    return statement('createSchema', text, ifNotExists ? MAY_HAVE_EXISTED : [dropSchema(name)]);
  }),
  renameSchema: ddl((name, to) => {
    const rename = (from: string, next: string): string =>
      `alter schema ${quote(from)} rename to ${quote(next)}`;
    return statement('renameSchema', rename(name, to), [statement('renameSchema', rename(to, name))]);
  }),
  dropSchema: ddl(dropSchema),

  createExtension: ddl((name, options = {}) => {
    checkOptions('createExtension()', options, ['ifNotExists', 'schema', 'version', 'cascade']);
    const { ifNotExists, schema, version } = options;
    const text = words(
      'create extension',
      ifNotExists && 'if not exists',
      quote(name),
      schema !== undefined && `schema ${quote(schema)}`,
      version !== undefined && `version ${textLiteral('The version', version)}`,
      options.cascade && 'cascade',
    );
    return statement('createExtension', text, ifNotExists ? MAY_HAVE_EXISTED : [dropExtension(name)]);
  }),
  dropExtension: ddl(dropExtension),

  createLanguage: ddl((name, options = {}) => {
    checkOptions('createLanguage()', options, ['orReplace', 'trusted', 'handler', 'inline', 'validator']);
    const { orReplace, trusted, handler, inline, validator } = options;
    if (handler === undefined && (trusted || inline || validator)) {
      throw new UsageError('The options trusted, inline and validator need a handler.');
    }
    const text = words(
      orReplace ? 'create or replace' : 'create',
      trusted && 'trusted',
      `language ${quote(name)}`,
      handler !== undefined && `handler ${quoteObject(handler)}`,
      inline !== undefined && `inline ${quoteObject(inline)}`,
      validator !== undefined && `validator ${quoteObject(validator)}`,
    );
    const undo = handler === undefined ? dropExtension(name) : dropLanguage(name);
    return statement('createLanguage', text, orReplace ? MAY_HAVE_EXISTED : [undo]);
  }),
  dropLanguage: ddl(dropLanguage),
};

function dropSchema(name: string, options?: DropOptions): Operation {
  return drop('dropSchema', 'schema', quote(name), options);
}

function dropExtension(name: string, options?: DropOptions): Operation {
  return drop('dropExtension', 'extension', quote(name), options);
}

function dropLanguage(name: string, options?: DropOptions): Operation {
  return drop('dropLanguage', 'language', quote(name), options);
}
