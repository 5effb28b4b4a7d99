import type { Request } from '@relset/dataset/plugin';
import type { DialectName } from '@relset/sql-ast';
import { type Node, type RawNode, type StatementNode, walk } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { effectOf, textOf } from './raw-sql.js';
import { namesIn, type Token, tokensOf } from './tokens.js';
import { fold } from './versions.js';

/** What the SQL of a query tells, whatever its values. */
export interface QueryFacts {
  /** It neither locks nor writes. */
  readonly onlyReads: boolean;
  /** It is, or holds, a whole hand-written statement. */
  readonly raw: boolean;
  /** The tables in its AST. */
  readonly tables: readonly string[];
  /** Where it has SQL text of the user's: every name in it, of which some may be tables. */
  readonly names: readonly string[];
  readonly calls: readonly string[];
  /** Its result changes without any write, as with the time or a random number. */
  readonly volatile: boolean;
}

const VOLATILE_CALLS =
  /^(now|random(blob|_normal)?|(clock|statement|transaction)_timestamp|timeofday|age|(next|curr|last|set)val|gen_random_\w+|uuid(v\d|_generate_\w+)|pg_\w+|txid_\w+|(current_setting|set_config)|(total_)?changes|last_insert_rowid|unixepoch)$/;
const CLOCK_WORDS = /^(current_(date|time|timestamp)|localtime(stamp)?)$/;
const LOCKS = new Set(['update', 'share', 'no', 'key']);

/** Remembers the facts of queries by their text, so that a hit does not walk the AST. */
export class Queries {
  readonly #dialect: DialectName;
  readonly #known = new LRUCache<string, QueryFacts>({
    max: 2000,
    maxSize: 4_000_000,
    sizeCalculation: (_, text) => text.length + 1,
  });

  constructor(dialect: DialectName) {
    this.#dialect = dialect;
  }

  factsOf({ text, statement }: Request): QueryFacts {
    let facts = this.#known.get(text);
    if (!facts) this.#known.set(text, (facts = examine(statement, text, this.#dialect)));
    return facts;
  }
}

export function isQuery({ kind }: StatementNode): boolean {
  return kind === 'select' || kind === 'compound' || kind === 'values' || kind === 'raw';
}

/** The whole hand-written statements in a statement, as against fragments of expressions. */
export function rawStatementsIn(statement: StatementNode): RawNode[] {
  if (statement.kind === 'raw') return [statement];
  const found: RawNode[] = [];
  walk(statement, (node) => {
    if ((node.kind === 'subquery' || node.kind === 'cte') && node.query.kind === 'raw')
      found.push(node.query);
    else if (node.kind === 'compound') found.push(...node.queries.filter((query) => query.kind === 'raw'));
    // The rows of a bulk insert are many, and cannot hold a write.
    return node.kind !== 'values';
  });
  return found;
}

function examine(statement: StatementNode, text: string, dialect: DialectName): QueryFacts {
  const tables = new Set<string>();
  const kinds = new Set<Node['kind']>();
  walk(statement, (node) => {
    kinds.add(node.kind);
    if (node.kind === 'table') tables.add(fold(node.name));
  });
  const tokens = tokensOf(text, dialect);
  const calls = tokens
    .filter(({ kind }, i) => (kind === 'word' || kind === 'name') && is(tokens[i + 1], 'sign', '('))
    .map((token) => token.text);
  const locks = tokens.some(
    (token, i) =>
      is(token, 'word', 'for') && tokens[i + 1]?.kind === 'word' && LOCKS.has(tokens[i + 1]!.text),
  );
  const raws = rawStatementsIn(statement);
  return {
    onlyReads: !locks && raws.every((raw) => effectOf(textOf(raw), dialect, true) === 'read'),
    raw: raws.length > 0,
    tables: [...tables],
    names: kinds.has('raw') || kinds.has('custom') || kinds.has('identifier') ? namesIn(tokens, dialect) : [],
    calls: [...new Set(calls)],
    volatile:
      kinds.has('now') ||
      calls.some((name) => VOLATILE_CALLS.test(name)) ||
      tokens.some(
        (token) => is(token, 'string', 'now') || (token.kind === 'word' && CLOCK_WORDS.test(token.text)),
      ),
  };
}

function is(token: Token | undefined, kind: Token['kind'], text: string): boolean {
  return token?.kind === kind && token.text === text;
}
