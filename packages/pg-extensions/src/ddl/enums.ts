import type { DropOptions } from '@relset/schema';
import type { Operation } from '@relset/schema/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import type { Methods } from '../ask.js';
import { type ObjectName, quoteObject, textLiteral, words } from '../sql-text.js';
import { ddl, drop, statement } from './statement.js';

/** The options of `addEnumValue`. Without a neighbour, the value goes last. */
export interface AddEnumValueOptions {
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly ifNotExists?: boolean | undefined;
}

/** Enum types. A column takes one with `t.enum(values).sqlType(name)`. */
export interface EnumMethods {
  createEnum(name: ObjectName, values: readonly string[]): Promise<void>;
  /** PostgreSQL lets the value be used only once the transaction has committed. */
  addEnumValue(name: ObjectName, value: string, options?: AddEnumValueOptions): Promise<void>;
  renameEnumValue(name: ObjectName, value: string, to: string): Promise<void>;
  dropEnum(name: ObjectName, options?: DropOptions): Promise<void>;
}

export const enumMethods: Methods<EnumMethods> = {
  createEnum: ddl((name, values) => {
    const labels = checkList('The values of an enum', values).map(label).join(', ');
    return statement('createEnum', `create type ${quoteObject(name)} as enum (${labels})`, [dropEnum(name)]);
  }),
  addEnumValue: ddl((name, value, options = {}) => {
    checkOptions('addEnumValue()', options, ['before', 'after', 'ifNotExists']);
    const { before, after } = options;
    if (before !== undefined && after !== undefined) {
      throw new UsageError('addEnumValue() takes either before or after.');
    }
    const text = words(
      `alter type ${quoteObject(name)} add value`,
      options.ifNotExists && 'if not exists',
      label(value),
      before !== undefined && `before ${label(before)}`,
      after !== undefined && `after ${label(after)}`,
    );
    return statement('addEnumValue', text, 'PostgreSQL cannot remove a value from an enum');
  }),
  renameEnumValue: ddl((name, value, to) => {
    const rename = (from: string, next: string): string =>
      `alter type ${quoteObject(name)} rename value ${label(from)} to ${label(next)}`;
    return statement('renameEnumValue', rename(value, to), [statement('renameEnumValue', rename(to, value))]);
  }),
  dropEnum: ddl(dropEnum),
};

function dropEnum(name: ObjectName, options?: DropOptions): Operation {
  return drop('dropEnum', 'type', quoteObject(name), options);
}

function label(value: string): string {
  return textLiteral('The value of an enum', value);
}
