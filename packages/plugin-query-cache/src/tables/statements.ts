import type { Request } from '@relset/dataset/plugin';
import {
  classify,
  type Dialect,
  type Node,
  type RawNode,
  type StatementNode,
  verbOf,
  walk,
} from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { namesIn } from './raw-sql.js';
import { fold } from './versions.js';

/** What the SQL of a query tells, whatever its values. */
export interface QueryFacts {
  /** It gives rows of tables and does nothing else, unless one of its `unknownCalls` does. */
  readonly onlyReads: boolean;
  /** It is, or holds, a whole hand-written statement. */
  readonly raw: boolean;
  /** The tables in its AST. */
  readonly tables: readonly string[];
  /** Where it has SQL text of the user's: every name in it, of which some may be tables. */
  readonly names: readonly string[];
  readonly calls: readonly string[];
  readonly unknownCalls: readonly string[];
  /** Its result changes without any write, as with the time or a random number. */
  readonly volatile: boolean;
}

/** Remembers the facts of queries by their text, so that a hit does not walk the AST. */
export class Queries {
  readonly #dialect: Dialect;
  readonly #known = new LRUCache<string, QueryFacts>({
    max: 2000,
    maxSize: 4_000_000,
    sizeCalculation: (_, text) => text.length + 1,
  });

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  factsOf({ text, statement }: Request): QueryFacts {
    let facts = this.#known.get(text);
    if (!facts) this.#known.set(text, (facts = examine(statement, text, this.#dialect)));
    return facts;
  }

  /** Also by its values, of which one may be `'now'`. */
  isVolatile(request: Request): boolean {
    return this.factsOf(request).volatile || classify(request.text, this.#dialect, request.values).volatile;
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

function examine(statement: StatementNode, text: string, dialect: Dialect): QueryFacts {
  const tables = new Set<string>();
  const kinds = new Set<Node['kind']>();
  walk(statement, (node) => {
    kinds.add(node.kind);
    if (node.kind === 'table') tables.add(fold(node.name));
  });
  const { effect, statements, calls, unknownCalls, volatile } = classify(text, dialect);
  return {
    onlyReads: effect === 'read' && statements === 1 && verbOf(text, dialect) !== 'explain',
    raw: rawStatementsIn(statement).length > 0,
    tables: [...tables],
    names: kinds.has('raw') || kinds.has('custom') || kinds.has('identifier') ? namesIn(text, dialect) : [],
    calls: calls.map(fold),
    unknownCalls,
    volatile: volatile || kinds.has('now'),
  };
}
