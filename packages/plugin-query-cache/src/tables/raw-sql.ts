import type { DialectName } from '@relset/sql-ast';
import type { RawNode } from '@relset/sql-ast/plugin';
import { type Token, tokensOf } from './tokens.js';

/**
 * What hand-written SQL may do, from least to most: give rows; something that changes no rows; change the tables that
 * it declares; change what no list of tables can cover; or commit whatever came before it.
 */
const EFFECTS = ['read', 'none', 'write', 'everything', 'commit'] as const;
export type Effect = (typeof EFFECTS)[number];

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));
const QUERIES = words('select values table with');
const HARMLESS = words(
  'set reset show pragma lock listen unlisten notify analyze vacuum checkpoint deallocate discard ' +
    'begin start savepoint release rollback',
);
const SWEEPING = words('create alter drop refresh grant revoke reassign import attach detach');
const WRITING = words('insert update delete merge into');

/** With `wantsRows` false, a select is taken to be run for what its functions do. */
export function effectOf(text: string, dialect: DialectName, wantsRows: boolean): Effect {
  const statements: Token[][] = [[]];
  for (const token of tokensOf(text, dialect)) {
    if (token.kind === 'sign' && token.text === ';') statements.push([]);
    else if (token.kind === 'word') statements.at(-1)!.push(token);
  }
  let most = 0;
  for (const tokens of statements) {
    const said = tokens.map((token) => token.text);
    if (said.length > 0) most = Math.max(most, EFFECTS.indexOf(effectOfOne(said, wantsRows)));
  }
  return EFFECTS[most]!;
}

function effectOfOne(said: readonly string[], wantsRows: boolean): Effect {
  const first = said[0]!;
  if (first === 'commit' || first === 'end') return 'commit';
  if (SWEEPING.has(first) || (first === 'truncate' && said.includes('cascade'))) return 'everything';
  if (HARMLESS.has(first)) return 'none';
  // FOR UPDATE and FOR NO KEY UPDATE only lock.
  const writes = said.some((word, i) => WRITING.has(word) && said[i - 1] !== 'for' && said[i - 1] !== 'key');
  if (writes) return 'write';
  if (QUERIES.has(first)) return wantsRows ? 'read' : 'write';
  if (first === 'explain') return said.includes('analyze') || said.includes('analyse') ? 'write' : 'none';
  return first === 'copy' && said.includes('stdout') ? 'none' : 'write';
}

/** A template's own text, with that of the templates in it. */
export function textOf({ parts, items }: RawNode): string {
  return items.reduce<string>(
    (text, item, i) => text + (item.kind === 'raw' ? textOf(item) : ' ? ') + parts[i + 1]!,
    parts[0]!,
  );
}
