import type { Database } from '@relset/dataset';
import { type ReferentialAction, sql } from '@relset/sql-ast';
import { fold } from '../definition/names.js';
import { read } from '../introspection/read.js';
import type { ForeignKeyInfo, QualifiedName } from '../introspection/types.js';
import type { Clause } from './clauses.js';
import type { ObjectsByName } from './stored-objects.js';
import type { TableText } from './table-text.js';
import { isWord } from './tokens.js';

interface KeyRow {
  readonly id: number;
  readonly column: string;
  readonly target: string;
  readonly targetColumn: string | null;
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

/** The foreign keys in the order of the text. Targets are spelled as their own tables spell them. */
export async function describeForeignKeys(
  db: Database,
  { schema, name }: QualifiedName,
  table: TableText,
  known?: ObjectsByName,
): Promise<ForeignKeyInfo[]> {
  const clauses = table.clauses.filter(({ type }) => type === 'foreignKey');
  if (clauses.length === 0) return [];
  const spelled = known
    ? sql`null`
    : sql`(select name from pragma_table_list(k."table") where schema = ${schema})`;
  // A key that lists no target columns refers to the primary key.
  const rows = await read<KeyRow>(
    db,
    sql`select k.id, k."from" as "column", lower(k.on_delete) as "onDelete", lower(k.on_update) as "onUpdate",
        coalesce(${spelled}, k."table") as target,
        coalesce((select name from pragma_table_xinfo(k."table", ${schema})
          where iif(k."to" is null, pk = k.seq + 1, name = k."to" collate nocase)), k."to") as "targetColumn"
      from pragma_foreign_key_list(${name}, ${schema}) k order by k.seq`,
  );
  return clauses.map((clause, i) => {
    // SQLite numbers the keys from the last to the first.
    const parts = rows.filter(({ id }) => id === clauses.length - 1 - i);
    const { target, onDelete, onUpdate } = parts[0]!;
    return {
      name: clause.name,
      table: { schema, name },
      columns: parts.map(({ column }) => column),
      target: { schema, name: known?.get(fold(target))?.name ?? target },
      targetColumns: parts.flatMap(({ targetColumn }) => targetColumn ?? []),
      onDelete,
      onUpdate,
      deferrable: deferrability(table.withDeferrable(clause).at(-1)!),
      comment: null,
    };
  });
}

function deferrability({ tokens }: Clause): ForeignKeyInfo['deferrable'] {
  const at = tokens.findIndex((token) => isWord(token, 'deferrable'));
  if (at < 0 || isWord(tokens[at - 1], 'not')) return false;
  return isWord(tokens[at + 2], 'deferred') || 'immediate';
}
