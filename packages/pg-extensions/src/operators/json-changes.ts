import {
  type ExpressionNode,
  isPlainObject,
  postgresDialect,
  type Renderer,
  tokenize,
} from '@relset/sql-ast/plugin';

// PostgreSQL's own operators give NULL if either side is NULL, and `jsonb_set` passes over a path whose parent is
// missing. In an update, the one wipes the document and the other drops the value.

/** Past this length a document's SQL is written once, or each change in a chain would multiply it. */
const SHORT = 400;

/** Whether SQL has a window or `count(*)`, which would mean something else inside a subquery. */
function isOfItsQuery(text: string): boolean {
  const code = [...tokenize(text, postgresDialect)].map(({ kind, value }) =>
    kind === 'word' || kind === 'symbol' ? value : '',
  );
  return code.some(
    (value, at) => value === 'over' || (value === '*' && code[at - 1] === '(' && code[at + 1] === ')'),
  );
}

/** SQL that may name a document several times. DDL takes no subquery. */
function withDocument(renderer: Renderer, document: string, write: (document: string) => string): string {
  if (document.length <= SHORT || renderer.inline || isOfItsQuery(document)) return write(document);
  // The offset keeps the planner from copying the expression back.
  return `(select ${write('relset_json.value')} from (select ${document} as value offset 0) as relset_json)`;
}

function orEmpty(document: string, empty: '{}' | '[]'): string {
  return `coalesce(nullif(${document}, 'null'), '${empty}')`;
}

/** `||`, where a null on either side leaves the other. Only an array takes JSON's null, as an item. */
export function mergeSql(renderer: Renderer, document: string, other: string, node: ExpressionNode): string {
  if (node.kind === 'value' && isPlainObject(node.value)) return `${orEmpty(document, '{}')} || ${other}`;
  const present = `nullif(${other}, 'null')`;
  return withDocument(
    renderer,
    document,
    (self) =>
      `case jsonb_typeof(${self}) when 'array' then coalesce(${self} || ${other}, ${self}) ` +
      `else coalesce(nullif(${self}, 'null') || ${present}, ${present}, ${self}) end`,
  );
}

/** One segment of a path. `text` is its SQL. */
export interface PathSegment {
  readonly text: string;
  readonly isIndex: boolean;
}

export function pathSql(segments: readonly PathSegment[]): string {
  return `array[${segments.map(({ text }) => `${text}::text`).join(', ')}]`;
}

/** `jsonb_set` for each segment, from the last, so that a missing or null parent is made on the way. */
export function setSql(
  renderer: Renderer,
  document: string,
  segments: readonly PathSegment[],
  value: string,
): string {
  const write = (self: string): string =>
    segments.reduceRight((inner, segment, depth) => {
      const parent = depth === 0 ? self : `${self} #> ${pathSql(segments.slice(0, depth))}`;
      return `jsonb_set(${orEmpty(parent, segment.isIndex ? '[]' : '{}')}, ${pathSql([segment])}, ${inner})`;
    }, value);
  return segments.length === 1 || isOfItsQuery(value)
    ? write(document)
    : withDocument(renderer, document, write);
}
