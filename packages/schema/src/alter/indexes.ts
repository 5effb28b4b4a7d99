import { NotFound } from '@relset/dataset';
import { need } from '../definition/features.js';
import { columnsRead, indexName, isOn } from '../definition/index-sql.js';
import { isSameName } from '../definition/names.js';
import type { IndexInfo, TableInfo } from '../introspection/types.js';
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
  const found = table && (namedIndex(change, at, table) ?? onlyIndexOn(change, at, indexes));
  const namesake = indexes.find(({ name }) => isSameName(ddl.dialect, name, wanted));
  if (!found && (!ddl.preview || (namesake && (await at.isKnown())))) {
    if (change.ifExists) return;
    if (namesake)
      throw new NotFound(
        `"${at.name}" has no such index. "${wanted}" is on other columns, and is dropped by its name.`,
        { table: at.name },
      );
    throw missing(at, 'index', wanted, indexes);
  }
  const index = { ...change, schema: table?.schema ?? at.schema, name: found?.name ?? wanted };
  await at.part.dropFoundIndex(index, at);
}

/** The index with the given name, or with a default one, which a renamed column may have left to a new column. */
function namedIndex(
  { index }: ChangeOf<'dropIndex'>,
  at: TableContext,
  table: TableInfo,
): IndexInfo | undefined {
  const { dialect } = at.ddl;
  const exist = columnsRead(at, index).every((name) =>
    table.columns.some((column) => isSameName(dialect, column.name, name)),
  );
  return table.indexes.find((found) => {
    const numbers = [1, Number(/_(\d+)_index$/.exec(found.name)?.[1] ?? 1)];
    const hasName = numbers.some((number) => isSameName(dialect, found.name, indexName(at, index, number)));
    return hasName && (index.name !== undefined || !exist || isOn(at, found, index));
  });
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
