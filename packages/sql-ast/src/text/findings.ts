import type { Dialect } from '../dialects/dialect.js';
import { type Arguments, argumentsIn, isCall, QUERIES } from './calls.js';
import { controlOf, type TransactionControl } from './control.js';
import { foldCase, isSymbol, type Token, wordOf } from './lexer.js';
import { nesting } from './statements.js';
import { words } from './syntax.js';

const EFFECTS = ['read', 'utility', 'lock', 'write', 'schema'] as const;
const SESSION_CHANGES = ['none', 'local', 'unknown', 'lasting'] as const;
export type Effect = (typeof EFFECTS)[number];
export type SessionChange = (typeof SESSION_CHANGES)[number];

const WRITES = words('insert update delete merge replace');
const SCHEMA = words('create alter drop rename refresh grant revoke reassign import attach detach');
const UTILITIES = words('show notify analyze analyse vacuum checkpoint');
const SESSION = words('set reset discard listen unlisten prepare deallocate load');
/** After SET, these last only as long as the transaction. */
const LOCAL = words('local transaction constraints');
const TEMPORARY = words('temp temporary pg_temp');
const LOCKS = words('update share no key');
/** The words before an INTO that is not SELECT INTO. */
const BEFORE_INTO = words('insert merge replace ignore abort fail rollback');
const EXPLAIN_OPTIONS = words('analyze analyse verbose query plan');
/** Pragmas whose argument is what to report on, and not a new setting. */
const REPORTS = words(`
  foreign_key_check foreign_key_list index_info index_list index_xinfo integrity_check quick_check table_info
  table_list table_xinfo`);

/** Collects what statements may do. Each finding only ever grows. */
export class Findings {
  statements = 0;
  effect: Effect = 'read';
  session: SessionChange = 'none';
  volatile = false;
  /** A quote is left open, or a backslash stands outside quotes. No database takes such a text. */
  malformed = false;
  commitsImplicitly = false;
  readonly calls = new Set<string>();
  readonly unknownCalls = new Set<string>();
  readonly control: TransactionControl[] = [];
  readonly #dialect: Dialect;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  add(tokens: readonly Token[]): void {
    this.statements++;
    this.malformed ||= tokens.some((token) => token.kind === 'unclosed' || isSymbol(token, '\\'));
    this.commitsImplicitly ||= this.#dialect.syntax.commitsImplicitly?.(tokens) ?? false;
    const control = controlOf(tokens, this.#dialect.foldsNames);
    if (!control) return this.#statement(tokens);
    this.control.push(control);
    this.raise('utility');
  }

  raise(effect: Effect, session: SessionChange = 'none'): void {
    if (EFFECTS.indexOf(effect) > EFFECTS.indexOf(this.effect)) this.effect = effect;
    if (SESSION_CHANGES.indexOf(session) > SESSION_CHANGES.indexOf(this.session)) this.session = session;
  }

  #statement(tokens: readonly Token[]): void {
    const verb = wordOf(tokens.find((token) => !isSymbol(token, '(')));
    if (QUERIES.has(verb)) this.#scan(tokens, false);
    else if (WRITES.has(verb)) this.#write(tokens);
    else if (SCHEMA.has(verb)) this.#schema(verb, tokens);
    else if (UTILITIES.has(verb)) this.raise('utility');
    else if (SESSION.has(verb))
      this.raise('utility', verb === 'set' && isLocal(tokens) ? 'local' : 'lasting');
    else if (verb === 'lock') this.raise('lock');
    else if (verb === 'truncate') this.raise(has(tokens, 'cascade') ? 'schema' : 'write');
    else if (verb === 'pragma') this.#pragma(tokens);
    else if (verb === 'explain') this.#explain(tokens);
    else if (verb === 'copy') this.#copy(tokens);
    else this.raise('write', verb === 'declare' && has(tokens, 'hold') ? 'lasting' : 'unknown');
  }

  #write(tokens: readonly Token[]): void {
    this.raise('write');
    this.#scan(tokens, true);
  }

  #schema(verb: string, tokens: readonly Token[]): void {
    const temporary = verb === 'create' && tokens.slice(1, 7).some(({ value }) => TEMPORARY.has(value));
    this.raise('schema', temporary || verb === 'attach' || verb === 'detach' ? 'lasting' : 'none');
    const query = tokens.findIndex((token) => wordOf(token) === 'select');
    if (query >= 0) this.#scan(tokens.slice(query), true);
  }

  #pragma(tokens: readonly Token[]): void {
    const name = isSymbol(tokens[2], '.') ? 3 : 1;
    const sets = tokens.length > name + 1 && !REPORTS.has(foldCase(tokens[name]!.value));
    this.raise('utility', sets ? 'lasting' : 'none');
  }

  #explain(tokens: readonly Token[]): void {
    this.volatile = true;
    let start = 1;
    const listsOptions =
      isSymbol(tokens[1], '(') && !isSymbol(tokens[2], '(') && !QUERIES.has(wordOf(tokens[2]));
    if (listsOptions) start = endOfGroup(tokens, 1);
    else while (EXPLAIN_OPTIONS.has(wordOf(tokens[start]))) start++;
    const runs = tokens.slice(1, start).some(({ value }) => value === 'analyze' || value === 'analyse');
    const verb = wordOf(tokens[start]);
    if (verb === 'explain') this.raise('write');
    // A pragma acts while it is prepared, so also when it is only explained.
    else if (runs || verb === 'pragma') this.#statement(tokens.slice(start));
  }

  #copy(tokens: readonly Token[]): void {
    const ofQuery = isSymbol(tokens[1], '(');
    const end = ofQuery ? endOfGroup(tokens, 1) : 1;
    if (ofQuery) this.#scan(tokens.slice(1, end), false);
    if (ofQuery && WRITES.has(wordOf(tokens[2]))) this.raise('write');
    const rest = tokens.slice(end);
    this.raise(has(rest, 'stdout') && !has(rest, 'from') ? 'utility' : 'write');
  }

  /** Looks through a query for writes, locks, calls and the clock. With `writes`, its own INTO says nothing new. */
  #scan(tokens: readonly Token[], writes: boolean): void {
    const { volatileWords, volatileText } = this.#dialect.syntax;
    let hasCtes = false;
    let label = -1;
    let lists: Map<number, Arguments> | undefined;
    for (let at = 0; at < tokens.length; at++) {
      const { kind, value } = tokens[at]!;
      if (kind === 'string') this.volatile ||= volatileText.test(value);
      else if (kind === 'symbol' && value === '.') label = at + 1;
      else if (kind === 'symbol') this.volatile ||= volatileWords.has(value);
      else if (isCall(tokens, at)) this.#call(tokens, at, () => (lists ??= argumentsIn(tokens)).get(at + 1)!);
      // After AS or a dot, even a reserved word is only a name.
      if (kind !== 'word' || at === label) continue;
      if (value === 'as') label = at + 1;
      else if (value === 'with') hasCtes = true;
      else if (volatileWords.has(value)) this.volatile = true;
      else if (writes) continue;
      else if (value === 'into') {
        this.raise('write', TEMPORARY.has(wordOf(tokens[at + 1])) ? 'lasting' : 'none');
        if (label === at - 1 || !BEFORE_INTO.has(wordOf(tokens[at - 1]))) this.raise('schema');
      } else if (value === 'for' && LOCKS.has(wordOf(tokens[at + 1]))) {
        this.raise('lock');
        label = wordOf(tokens[at + 1]) === 'no' ? at + 3 : at + 1;
      } else if (hasCtes && (value === 'update' || value === 'delete')) this.raise('write');
    }
  }

  #call(tokens: readonly Token[], at: number, args: () => Arguments): void {
    const { syntax, foldsNames } = this.#dialect;
    const name = foldsNames ? foldCase(tokens[at]!.value) : tokens[at]!.value;
    const schema = isSymbol(tokens[at - 1], '.') ? tokens[at - 2]?.value : undefined;
    const kind = syntax.functionKind(name, schema, () => args().count);
    this.calls.add(name);
    if (kind === 'pure') return;
    if (kind === undefined) {
      this.unknownCalls.add(name);
      return this.raise('read', 'unknown');
    }
    this.volatile = true;
    if (kind === 'utility') this.raise('utility');
    else if (kind === 'session') this.raise('utility', 'lasting');
    else if (kind === 'setting') {
      const { last } = args();
      const local = wordOf(tokens[last]) === 'true' && isSymbol(tokens[last + 1], ')');
      this.raise('utility', local ? 'local' : 'lasting');
    }
  }
}

/** `set local.x = 1` sets a setting of that name, for good. */
function isLocal(tokens: readonly Token[]): boolean {
  return LOCAL.has(wordOf(tokens[1])) && tokens[2]?.kind !== 'symbol';
}

function has(tokens: readonly Token[], word: string): boolean {
  return tokens.some((token) => wordOf(token) === word);
}

/** The position after the parenthesis that closes the one at `start`. */
function endOfGroup(tokens: readonly Token[], start: number): number {
  let at = start;
  for (let depth = 0; at < tokens.length;) if ((depth += nesting(tokens[at++]!)) === 0) break;
  return at;
}
