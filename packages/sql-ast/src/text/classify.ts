import type { Dialect } from '../dialects/dialect.js';
import type { TransactionControl } from './control.js';
import { type Effect, Findings, type SessionChange } from './findings.js';
import { tokensByStatement } from './statements.js';
import type { Quote } from './syntax.js';

/** What a text may do, by its words. What views, triggers and operators do behind them is not seen. */
export interface Classification {
  readonly statements: number;
  /** It surely only reads: its effect is `read`, and it has no unknown call. Take any other text for a write. */
  readonly plainRead: boolean;
  /**
   * The most that it does, its unknown calls aside. In rising order: `read`; `utility`, which acts but changes no
   * table, as SET, PRAGMA and `nextval` do; `lock`; `write`, which is also all that is not understood; and `schema`,
   * which no list of tables covers, as with DDL, SELECT INTO and TRUNCATE CASCADE.
   */
  readonly effect: Effect;
  /** The names of the functions that it calls. */
  readonly calls: readonly string[];
  /** Those that the dialect does not know, which may do anything. */
  readonly unknownCalls: readonly string[];
  /** Its result can change without any write, as with the time or a random number. Unknown calls do not count. */
  readonly volatile: boolean;
  /**
   * How it changes the session: `none`; `local`, until the transaction ends; `unknown`, where it runs code that is
   * not in the text; or `lasting`, as SET, RESET, DISCARD, LISTEN and a temporary table do. The last that applies wins.
   */
  readonly session: SessionChange;
  /** Its transaction control, in order. */
  readonly control: readonly TransactionControl[];
  /** It may commit work that came before it. */
  readonly commits: boolean;
}

/** Programs repeat few texts. Past either bound all are forgotten, which costs only their next reading. */
const MOST_TEXTS = 2000;
const MOST_CHARACTERS = 2_000_000;
const memos = new WeakMap<Dialect, { readonly known: Map<string, Classification>; characters: number }>();

/**
 * Says what SQL text does. Bound `values` matter only to `volatile`, since one may be `'now'`.
 *
 * @example classify('with old as (delete from notes returning id) select * from old', dialect).effect // 'write'
 */
export function classify(text: string, dialect: Dialect, values?: readonly unknown[]): Classification {
  const result = remembered(text, dialect);
  const { volatileText } = dialect.syntax;
  return !result.volatile && values?.some((value) => typeof value === 'string' && volatileText.test(value))
    ? { ...result, volatile: true }
    : result;
}

function remembered(text: string, dialect: Dialect): Classification {
  let memo = memos.get(dialect);
  let result = memo?.known.get(text);
  if (result) return result;
  result = examine(text, dialect);
  if (text.length > MOST_CHARACTERS / 2) return result;
  if (!memo || memo.known.size >= MOST_TEXTS || memo.characters + text.length > MOST_CHARACTERS)
    memos.set(dialect, (memo = { known: new Map(), characters: 0 }));
  memo.known.set(text, result);
  memo.characters += text.length;
  return result;
}

function examine(text: string, dialect: Dialect): Classification {
  const found = read(text, dialect);
  const { statements, effect, volatile, session, control } = found;
  return Object.freeze({
    statements,
    plainRead: effect === 'read' && found.unknownCalls.size === 0,
    effect,
    calls: Object.freeze([...found.calls]),
    unknownCalls: Object.freeze([...found.unknownCalls]),
    volatile,
    session,
    control: Object.freeze(control),
    commits:
      found.commitsImplicitly ||
      control.some(
        ({ action }) =>
          action === 'commit' ||
          action === 'commit prepared' ||
          (action === 'release' && dialect.syntax.savepointBegins),
      ),
  });
}

/** The session's settings are not known here. So where they decide how a text is read, both readings count. */
function read(text: string, dialect: Dialect): Findings {
  const { quotes, otherQuotes } = dialect.syntax;
  const usual = readWith(quotes, text, dialect);
  const other = otherQuotes && text.includes('\\') ? readWith(otherQuotes, text, dialect) : undefined;
  if (usual.malformed || usual.statements === 0) usual.raise(usual.malformed ? 'write' : 'utility');
  if (!other || other.malformed) return usual;
  const [main, second] = other.control.length > usual.control.length ? [other, usual] : [usual, other];
  main.raise(second.effect, second.session);
  main.commitsImplicitly ||= second.commitsImplicitly;
  main.volatile ||= second.volatile;
  for (const name of second.calls) main.calls.add(name);
  for (const name of second.unknownCalls) main.unknownCalls.add(name);
  return main;
}

function readWith(quotes: readonly Quote[], text: string, dialect: Dialect): Findings {
  const found = new Findings(dialect);
  for (const tokens of tokensByStatement(text, dialect.syntax, quotes)) found.add(tokens);
  return found;
}
