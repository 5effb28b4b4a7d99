import type { QualifiedName } from '@relset/schema';
import type { DumpContext } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { SQL_MODE } from '../session/setup.js';
import { showCreate } from './catalogue/read-table.js';
import { read } from './catalogue/read.js';
import { REFUSE_ZERO_DATES, setMode } from './zero-dates.js';

/** A program that was made under ANSI_QUOTES is printed with those. */
const NAME = '(?:`(?:[^`]|``)*`|"(?:[^"]|"")*")';

/** A statement without its definer, whom another server need not have, and with the name that the dump gives it. */
export function portable(statement: string, kind: string, name: string): string {
  return statement
    .replace(new RegExp(` DEFINER=${NAME}@${NAME}`), '')
    .replace(new RegExp(`(?<= ${kind} )${NAME}(\\.${NAME})?`, 'i'), () => name);
}

/** A program keeps the sql_mode of its making, which decides what `||` means and which values it may write. */
function inMode(mode: string, statement: string): string[] {
  const modes = mode.split(',');
  const isOwn = modes.length === SQL_MODE.length && SQL_MODE.every((each) => modes.includes(each));
  return isOwn ? [statement] : [setMode(modes), statement, REFUSE_ZERO_DATES];
}

/** The statements that create a function or a procedure, unless the user may not see its body. */
export async function routineSql(
  kind: string,
  routine: QualifiedName,
  context: DumpContext,
): Promise<string[] | undefined> {
  const statement = await showCreate(context.db, kind, routine);
  if (!statement) return undefined;
  const [row] = await read<'mode'>(
    context.db,
    sql`select sql_mode as mode from information_schema.routines
      where routine_schema = ${routine.schema} and routine_name = ${routine.name} and routine_type = ${kind.toUpperCase()}`,
  );
  return inMode(row!.mode, portable(statement, kind, context.quote(routine)));
}

export async function triggerSql({ schema, name }: QualifiedName, context: DumpContext): Promise<string[]> {
  const [trigger] = await read<'timing' | 'event' | 'owner' | 'body' | 'mode'>(
    context.db,
    sql`select action_timing as timing, event_manipulation as event, event_object_table as owner,
      action_statement as body, sql_mode as mode
      from information_schema.triggers where trigger_schema = ${schema} and trigger_name = ${name}`,
  );
  const { timing, event, owner, body, mode } = trigger!;
  const table = context.quote({ schema, name: owner });
  return inMode(
    mode,
    `create trigger ${context.quote({ schema, name })} ${timing} ${event} on ${table} for each row ${body}`,
  );
}
