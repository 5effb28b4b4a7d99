import { need } from '../definition/features.js';
import { indexName } from '../definition/index-sql.js';
import { isSameName } from '../definition/names.js';
import type { IndexInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { TableContext } from '../part/ddl-part.js';
import type { ChangeOf } from './changes.js';
import { missing } from './columns.js';

/** The index of this name, which must be the table's own. A preview may be about one that an earlier step would make. */
export async function ownIndex(at: TableContext, name: string): Promise<RelationName> {
  const table = await at.describeIfKnown();
  const found = table?.indexes.find((index) => isSameName(at.ddl.dialect, index.name, name));
  if (!found && (await at.isKnown())) throw missing(at, 'index', name, table!.indexes);
  return { schema: table?.schema ?? at.schema, name: found?.name ?? name };
}

/** Looks among the table's own indexes, since DROP INDEX would as gladly drop another table's. */
export async function dropIndex(change: ChangeOf<'dropIndex'>, at: TableContext): Promise<void> {
  const { ddl } = at;
  need(at, { CONCURRENTLY: change.concurrently });
  const wanted = indexName(at, change.index);
  const table = await at.describeIfKnown();
  const indexes = table?.indexes ?? [];
  const found =
    indexes.find(({ name }) => isSameName(at.ddl.dialect, name, wanted)) ?? onlyIndexOn(change, at, indexes);
  if (!found && !ddl.preview) {
    if (change.ifExists) return;
    throw missing(at, 'index', wanted, indexes);
  }
  const index = { ...change, schema: table?.schema ?? at.schema, name: found?.name ?? wanted };
  await ddl.run(at.part.dropIndexSql(index, at));
}

/** A default name is out of date once the table or a column has been renamed. */
function onlyIndexOn(
  { index }: ChangeOf<'dropIndex'>,
  at: TableContext,
  all: readonly IndexInfo[],
): IndexInfo | undefined {
  if (index.name !== undefined) return undefined;
  const wanted = index.terms.map(({ value }) => at.resolve(value));
  const found = all.filter(
    ({ name, terms }) =>
      name.endsWith('_index') &&
      terms.length === wanted.length &&
      wanted.every(
        (term, i) => term.kind === 'column' && isSameName(at.ddl.dialect, terms[i]!.column, term.name),
      ),
  );
  return found.length === 1 ? found[0] : undefined;
}
