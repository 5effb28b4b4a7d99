import { keyOf } from '../../dump/context.js';
import type { QualifiedName } from '../../introspection/types.js';
import type { DumpContext } from '../../part/dump-part.js';
import { commentOn } from './comments.js';

/** A row of pg_constraint. `name` is that of its table, and empty for a domain's constraint. */
export interface ConstraintRow extends QualifiedName {
  readonly own: string;
  readonly type: string;
  /** The column of a NOT NULL constraint. */
  readonly column: string | null;
  readonly valid: boolean;
  readonly noInherit: boolean;
  readonly definition: string;
  readonly comment: string | null;
}

const MAX_BYTES = 63;
const SUFFIX = '_not_null';

/**
 * From PostgreSQL 18, NOT NULL is a constraint with a name. A definition makes it under the server's usual name, and
 * these statements do the rest. One that is NOT VALID is added here, since its column is defined as nullable.
 */
export function notNullStatements(
  dump: DumpContext,
  notNulls: readonly ConstraintRow[],
  all: readonly ConstraintRow[],
): string[] {
  const { quote } = dump;
  const valid = notNulls.filter((row) => row.valid);
  const contested = contestedNames(valid, all);
  const known = valid.filter((row) => {
    if (!contested.has(keyOf({ schema: row.schema, name: usualName(row) }))) return true;
    dump.warnings.push(
      `The NOT NULL of ${dump.label(row)}.${row.column} is kept without its name ${row.own}, its comment ` +
        'or NO INHERIT, since another constraint competes for the name that the server would give it.',
    );
    return false;
  });
  const invalid = notNulls.filter((row) => !row.valid);
  return [
    ...renames(dump, known),
    ...known
      .filter(({ noInherit }) => noInherit)
      .map((row) => `alter table ${quote(row)} alter constraint ${quote(row.own)} no inherit`),
    ...invalid.map((row) => `alter table ${quote(row)} add constraint ${quote(row.own)} ${row.definition}`),
    ...[...known, ...invalid].flatMap((row) =>
      commentOn(dump, `constraint ${quote(row.own)} on ${quote(row)}`, row.comment),
    ),
  ];
}

/** The server numbers a name that the schema has already, so the order of creation would decide who gets these. */
function contestedNames(valid: readonly ConstraintRow[], all: readonly ConstraintRow[]): Set<string> {
  const others = all.filter(({ column }) => column === null);
  const taken = new Set(others.map(({ schema, own }) => keyOf({ schema, name: own })));
  const contested = new Set<string>();
  for (const row of valid) {
    const key = keyOf({ schema: row.schema, name: usualName(row) });
    (taken.has(key) ? contested : taken).add(key);
  }
  return contested;
}

/** After columns were renamed, one may want the name that another has at first. That one staged aside. */
function renames({ quote }: DumpContext, rows: readonly ConstraintRow[]): string[] {
  const named = rows.filter((row) => row.own !== usualName(row));
  const wanted = new Set(named.map((row) => keyOf(row) + row.own));
  const rename = (row: ConstraintRow, from: string, to: string): string =>
    `alter table ${quote(row)} rename constraint ${quote(from)} to ${quote(to)}`;
  const asides: string[] = [];
  const finals = named.map((row) => {
    const usual = usualName(row);
    if (!wanted.has(keyOf(row) + usual)) return rename(row, usual, row.own);
    const aside = `relset_not_null_${asides.length + 1}`;
    asides.push(rename(row, usual, aside));
    return rename(row, aside, row.own);
  });
  return [...asides, ...finals];
}

/** `table_column_not_null`. To fit, the server shortens the longer part, and the column where they are equal. */
function usualName({ name, column }: ConstraintRow): string {
  let [first, second] = [Buffer.byteLength(name), Buffer.byteLength(column!)];
  while (first + 1 + second + SUFFIX.length > MAX_BYTES) {
    if (first > second) first--;
    else second--;
  }
  return `${clip(name, first)}_${clip(column!, second)}${SUFFIX}`;
}

/** The whole characters that fit into so many bytes. */
function clip(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}
