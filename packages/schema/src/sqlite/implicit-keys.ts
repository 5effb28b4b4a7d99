import { UsageError } from '@relset/sql-ast';
import { type ConstraintSpec, referenceTarget } from '@relset/sql-ast/plugin';
import type { TableInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { sqliteCatalogue } from './catalogue.js';
import { rebuild, tableText } from './rebuild.js';
import { insertion } from './table-text.js';
import { isWord, sameName } from './tokens.js';

// A foreign key without target columns means the primary key. SQLite looks that up whenever a row is written.

/** Refuses a key that would make every write fail. A table that is not there yet may still come. */
export async function checkImplicitKeys(at: TableContext, specs: readonly ConstraintSpec[]): Promise<void> {
  for (const spec of specs) {
    if (spec.type !== 'foreignKey') continue;
    const { table, columns } = referenceTarget(spec);
    if (columns.length > 0 || !at.ddl.isCurrent(table.name)) continue;
    const target = await sqliteCatalogue.describe(at.ddl.db, { schema: at.schema, name: table.name });
    const own = sameName(table.name, at.name) ? at.definition?.primaryKey : undefined;
    const key = target ? (target.primaryKey?.columns ?? []) : own;
    if (key && key.length !== spec.columns.length) {
      throw new UsageError(
        `A foreign key of "${at.name}" needs a primary key of ${spec.columns.length} column(s) in "${table.name}". ` +
          'Give it the columns to refer to.',
      );
    }
  }
}

/** Writes out the columns of the keys that refer to a table, which would otherwise follow it to its next primary key. */
export async function pinImplicitKeys(at: TableContext, target: TableInfo): Promise<void> {
  const { ddl } = at;
  const keys = await sqliteCatalogue.referencing(ddl.db, target);
  for (const name of new Set(keys.map(({ table }) => table.name))) {
    const table = (await sqliteCatalogue.describe(ddl.db, { schema: target.schema, name }))!;
    const text = await tableText(ddl, table);
    const edits = text.clauses.flatMap(({ type, tokens }) => {
      const [named, next] = tokens.slice(tokens.findIndex((token) => isWord(token, 'references')) + 1);
      const implicit = type === 'foreignKey' && sameName(named!.value, target.name) && next?.kind !== 'group';
      return implicit ? [insertion(named!.end, ` ${at.list(target.primaryKey!.columns)}`)] : [];
    });
    if (edits.length > 0) await rebuild(ddl, table, text, edits);
  }
}
