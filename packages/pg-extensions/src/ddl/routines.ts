import type { Operation } from '@relset/schema/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { checkChoice, checkOptions, isPlainObject } from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import {
  dollarQuoted,
  type ObjectName,
  quote,
  quoteObject,
  settingText,
  textLiteral,
  type TypeName,
  typeSql,
  valueSql,
  words,
} from '../sql-text.js';
import type { Argument, DropRoutineOptions, FunctionOptions, RoutineMethods } from './routine-types.js';
import { ddl, drop, MAY_HAVE_EXISTED, statement, surrounded } from './statement.js';

type Kind = 'Function' | 'Procedure';
type FullArgument = Extract<Argument, { type: TypeName }>;

const PROCEDURE_OPTIONS = ['args', 'language', 'orReplace', 'securityDefiner', 'set', 'linkSymbol'];
const OPTIONS = {
  Procedure: PROCEDURE_OPTIONS,
  Function: [...PROCEDURE_OPTIONS, 'returns', 'volatility', 'strict', 'parallel', 'cost', 'rows'],
};

export const routineMethods: Methods<RoutineMethods> = {
  createFunction: ddl((name, body, options) => createRoutine('Function', name, body, options)),
  dropFunction: ddl((name, options) => dropRoutine('Function', name, options)),
  createProcedure: ddl((name, body, options) => createRoutine('Procedure', name, body, options)),
  dropProcedure: ddl((name, options) => dropRoutine('Procedure', name, options)),
  async callProcedure<R>(name: ObjectName, args: readonly unknown[] = []): Promise<R | null> {
    const list = sql.join(checkList('The arguments', args));
    const [row] = await ask<R>(this, sql`call ${sql.raw(quoteObject(name))}(${list})`);
    return row ?? null;
  },
  do: ddl((body, options = {}) => {
    checkOptions('do()', options, ['language']);
    const text = `do language ${languageSql(options.language ?? 'plpgsql')} ${dollarQuoted(body)}`;
    // One statement is atomic by itself, and outside a transaction a block may commit as it goes.
    return surrounded(statement('do', text), (db, work) =>
      db.inTransaction ? db.transaction(work) : work(),
    );
  }),
};

function createRoutine(kind: Kind, name: ObjectName, body: string, options: FunctionOptions = {}): Operation {
  checkOptions(`create${kind}()`, options, OPTIONS[kind]);
  const { volatility, parallel, cost, rows, linkSymbol } = options;
  const args = argumentsOf(options.args ?? []);
  const hasOutput = args.some(({ mode }) => mode === 'out' || mode === 'inout');
  const returns = options.returns ?? (kind === 'Procedure' || hasOutput ? undefined : 'void');
  const text = words(
    options.orReplace ? 'create or replace' : 'create',
    kind.toLowerCase(),
    `${quoteObject(name)}(${args.map(argumentSql).join(', ')})`,
    returns !== undefined && `returns ${returnsSql(returns)}`,
    `language ${languageSql(options.language ?? 'sql')}`,
    volatility && checkChoice('The volatility', volatility, ['immutable', 'stable', 'volatile']),
    options.strict && 'strict',
    options.securityDefiner && 'security definer',
    parallel && `parallel ${checkChoice('parallel', parallel, ['safe', 'restricted', 'unsafe'])}`,
    cost !== undefined && `cost ${positive('cost', cost)}`,
    rows !== undefined && `rows ${positive('rows', rows)}`,
    ...Object.entries(options.set ?? {}).map(([setting, value]) => setSql(setting, value)),
    `as ${dollarQuoted(body)}${linkSymbol === undefined ? '' : `, ${textLiteral('linkSymbol', linkSymbol)}`}`,
  );
  return statement(
    `create${kind}`,
    text,
    options.orReplace ? MAY_HAVE_EXISTED : [dropRoutine(kind, name, { args })],
  );
}

function dropRoutine(kind: Kind, name: ObjectName, options: DropRoutineOptions = {}): Operation {
  checkOptions(`drop${kind}()`, options, ['args', 'ifExists', 'cascade']);
  const { args, ...rest } = options;
  const signature = args && argumentsOf(args).map(({ mode, type }) => argumentSql({ mode, type }));
  return drop(
    `drop${kind}`,
    kind.toLowerCase(),
    quoteObject(name) + (signature ? `(${signature.join(', ')})` : ''),
    rest,
  );
}

function argumentsOf(args: readonly Argument[]): FullArgument[] {
  return checkList('The option "args"', args).map((argument) => {
    if (!isPlainObject(argument)) return { type: argument as TypeName };
    checkOptions('An argument', argument, ['type', 'name', 'mode', 'default']);
    return argument as FullArgument;
  });
}

function argumentSql({ mode, name, type, default: value }: FullArgument): string {
  return words(
    mode && checkChoice('The mode of an argument', mode, ['in', 'out', 'inout', 'variadic']),
    name !== undefined && quote(name),
    typeSql(type),
    value !== undefined && `default ${valueSql(value)}`,
  );
}

function returnsSql(returns: NonNullable<FunctionOptions['returns']>): string {
  if (!isPlainObject(returns)) return typeSql(returns as TypeName);
  checkOptions('The option "returns"', returns, ['setOf', 'table']);
  const { setOf, table } = returns as { setOf?: TypeName; table?: Record<string, TypeName> };
  if (!setOf === !table) throw new UsageError('The option "returns" takes either setOf or table.');
  if (setOf) return `setof ${typeSql(setOf)}`;
  const columns = Object.entries(table!).map(([name, type]) => `${quote(name)} ${typeSql(type)}`);
  return `table (${columns.join(', ')})`;
}

/** The built-in languages are often written in capitals, which a quoted name would keep. */
function languageSql(language: string): string {
  return quote(/^(sql|plpgsql|c|internal)$/i.test(language) ? language.toLowerCase() : language);
}

function setSql(name: string, value: unknown): string {
  // PostgreSQL would take the whole text for the name of one schema.
  if (name.toLowerCase() === 'search_path' && typeof value === 'string' && value.includes(',')) {
    throw new UsageError("Give search_path as a list, as in { search_path: ['app', 'pg_temp'] }.");
  }
  const items = [value].flat().map((item) => textLiteral(name, settingText(name, item)));
  return `set ${name.split('.').map(quote).join('.')} = ${items.join(', ') || "''"}`;
}

function positive(option: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new UsageError(`The option "${option}" must be a number above 0.`);
}
