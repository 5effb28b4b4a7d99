import type { Row } from '@relset/dataset';
import type { DropOptions, Relation } from '@relset/schema';
import { type Operation, relationOf } from '@relset/schema/plugin';
import {
  alias,
  type AnyExpression,
  type Source,
  type Table,
  type TableName,
  UsageError,
} from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  definitionSql,
  postgresDialect,
  type TableNode,
  toCondition,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import type { Methods } from '../ask.js';
import {
  columnList,
  type ObjectName,
  quote,
  quoteObject,
  settingText,
  textLiteral,
  words,
} from '../sql-text.js';
import { ddl, drop, MAY_HAVE_EXISTED, statement } from './statement.js';

/** What a trigger does, and when. `R` is the table's row. */
export interface TriggerOptions<R = Row> {
  /** The function to run, which returns `trigger`. */
  readonly function: ObjectName;
  readonly timing: 'before' | 'after' | 'instead of';
  readonly events: readonly ('insert' | 'update' | 'delete' | 'truncate')[];
  /** Narrows the event `update` to statements that set one of these. */
  readonly columns?: readonly (keyof R & string)[] | undefined;
  /** Runs for each row, and not once for each statement. */
  readonly eachRow?: boolean | undefined;
  /** The function finds these in TG_ARGV, as text. */
  readonly args?: readonly (string | number | bigint | boolean)[] | undefined;
  /** A condition, or a function that makes one from the old and the new row. */
  readonly when?:
    AnyExpression | ((rows: { old: Table<R, 'old'>; new: Table<R, 'new'> }) => AnyExpression) | undefined;
  readonly orReplace?: boolean | undefined;
}

/** Triggers. */
export interface TriggerMethods {
  /** @example db.createTrigger(albums, 'stamp', { function: 'stamp', timing: 'before', events: ['update'], eachRow: true }) */
  createTrigger<R = Row>(
    table: Source<R> | TableName,
    name: string,
    options: TriggerOptions<NoInfer<R>>,
  ): Promise<void>;
  dropTrigger(table: Relation, name: string, options?: DropOptions): Promise<void>;
}

const OPTIONS = ['function', 'timing', 'events', 'columns', 'eachRow', 'args', 'when', 'orReplace'];

export const triggerMethods: Methods<TriggerMethods> = {
  createTrigger: ddl(createTrigger) as TriggerMethods['createTrigger'],
  dropTrigger: ddl(dropTrigger),
};

function createTrigger(relation: Relation, name: string, options: TriggerOptions): Operation {
  checkOptions('createTrigger()', options ?? null, OPTIONS);
  const table = relationOf('createTrigger', relation);
  const { when } = options;
  const rows = { old: alias(relation as TableName, 'old'), new: alias(relation as TableName, 'new') };
  const condition =
    when === undefined ? undefined : toCondition(typeof when === 'function' ? when(rows as never) : when);
  const args = checkList('The option "args"', options.args ?? []).map((item) =>
    textLiteral('args', settingText('args', item)),
  );
  const text = words(
    options.orReplace ? 'create or replace trigger' : 'create trigger',
    quote(name),
    checkChoice('The timing', options.timing, ['before', 'after', 'instead of']),
    eventsSql(table, options),
    `on ${quoteObject(table)} for each ${options.eachRow ? 'row' : 'statement'}`,
    condition && `when (${definitionSql(condition, postgresDialect)})`,
    `execute function ${quoteObject(options.function)}(${args.join(', ')})`,
  );
  return statement(
    'createTrigger',
    text,
    options.orReplace ? MAY_HAVE_EXISTED : [dropTrigger(relation, name)],
  );
}

function eventsSql(table: TableNode, { events, columns }: TriggerOptions): string {
  const checked = checkList('The option "events"', events, 1).map((event) =>
    checkChoice('An event', event, ['insert', 'update', 'delete', 'truncate']),
  );
  if (columns === undefined) return checked.join(' or ');
  if (!checked.includes('update')) throw new UsageError('The option "columns" needs the event \'update\'.');
  const list = columnList(table, checkList('The option "columns"', columns, 1));
  return checked.map((event) => (event === 'update' ? `update of ${list}` : event)).join(' or ');
}

function dropTrigger(relation: Relation, name: string, options?: DropOptions): Operation {
  const target = `${quote(name)} on ${quoteObject(relationOf('dropTrigger', relation))}`;
  return drop('dropTrigger', 'trigger', target, options);
}
