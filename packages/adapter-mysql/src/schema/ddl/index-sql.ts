import { UnsupportedError } from '@relset/dataset';
import type { IndexSpec, TableContext } from '@relset/schema/plugin';
import { literal } from '../../dialect/values.js';
import type { StoredIndex } from '../catalogue/stored-table.js';
import { clauses, quote } from '../sql-text.js';

export function indexKind({ method, fullText, spatial, unique }: IndexSpec): StoredIndex['kind'] {
  if (typeof fullText === 'object')
    throw new UnsupportedError('a language in a full-text index', 'MySQL', 'Write fullText: true.');
  const given = method?.toLowerCase() ?? 'btree';
  const kind = fullText ? 'fulltext' : spatial ? 'spatial' : given;
  if (kind === 'btree') return unique ? 'unique' : 'plain';
  if (kind !== 'fulltext' && kind !== 'spatial')
    throw new UnsupportedError(`the index method ${method}`, 'MySQL');
  if (unique) throw new UnsupportedError(`a unique ${kind} index`, 'MySQL');
  return kind;
}

/** The column and the length of a term such as `title(20)`, which indexes the start of a text. */
export function prefixOf(term: string): string | undefined {
  const [, quoted, word, length] = /^(?:(`(?:[^`]|``)+`)|([\w$]+)) ?\((\d+)\)$/.exec(term) ?? [];
  return length && `${quoted ?? quote(word!)}(${length})`;
}

/** An index as CREATE TABLE and ADD take it. */
export function indexItem(index: IndexSpec & { readonly name: string }, at: TableContext): string {
  const kind = indexKind(index);
  const terms = index.terms.map(({ value, descending }) => {
    const text = at.sql(value);
    const isColumn = value.kind === 'name' || value.kind === 'column';
    return clauses(isColumn ? text : (prefixOf(text) ?? `(${text})`), descending && 'desc');
  });
  return clauses(
    kind !== 'plain' && kind,
    `index ${quote(index.name)} (${terms.join(', ')})`,
    // This is how the catalogue tells it from a unique constraint.
    kind === 'unique' && 'using btree',
    index.comment && `comment ${literal(index.comment)}`,
  );
}

export function storedIndexItem({ head, body, options }: StoredIndex): string {
  return clauses(head, body, options);
}

export function dropIndexAction({ kind, name }: StoredIndex): string {
  return kind === 'primary' ? 'drop primary key' : `drop index ${quote(name)}`;
}
