import type { Database } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { postgresDialect, tokenize } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';

/** A failed concurrent build leaves an invalid index, which IF NOT EXISTS passes over on the next try. */
export async function withValidIndexes(db: Database, body: (db: Database) => Promise<void>): Promise<void> {
  const built = new Set<string>();
  const watched = db.use({
    name: 'migration index watch',
    setup: () => ({
      execute(request, next) {
        for (const name of skippableIndexes(request.text)) built.add(name);
        return next(request);
      },
    }),
  });
  await body(watched);
  if (built.size === 0) return;
  const invalid = await read<{ name: string }>(
    db,
    sql`select relname::text as name from pg_catalog.pg_index join pg_catalog.pg_class on oid = indexrelid
      where not indisvalid and relkind = 'i'`,
  );
  const left = invalid.find(({ name }) => built.has(name));
  if (left) throw new UsageError(`An earlier, failed build left the index "${left.name}" invalid. Drop it.`);
}

/** The names in `create index … if not exists name`, also in the body of a DO. */
function skippableIndexes(text: string): string[] {
  const tokens = [...tokenize(text, postgresDialect)];
  return tokens.flatMap(({ kind, value }, at) => {
    if (kind === 'string') return tokens[at - 1]?.value === 'do' ? skippableIndexes(value) : [];
    const before = tokens.slice(Math.max(at - 4, 0), at).map((token) => token.value);
    return ['index if not exists', 'concurrently if not exists'].includes(before.join(' ')) ? value : [];
  });
}
