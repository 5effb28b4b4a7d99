import { quoteTable } from '@relset/sql-ast/plugin';
import { need } from '../definition/abilities.js';
import { checkIndex, createIndex, indexName } from '../definition/index-sql.js';
import type { IndexInfo } from '../introspection/types.js';
import type { Alteration } from './alteration.js';
import type { StepOf } from './steps.js';

export async function addIndex({ index }: StepOf<'addIndex'>, at: Alteration): Promise<void> {
  const { ddl, subject } = at;
  checkIndex(subject, index);
  if (!index.concurrently || ddl.preview) return await createIndex(ddl, subject, index);
  // A concurrent build that fails, or is killed, leaves an invalid index that slows writes and takes the name.
  const dropRemains = async (): Promise<void> => {
    const { schema, indexes } = await at.table();
    const remains = indexes.find(({ name, valid }) => !valid && name === indexName(subject, index));
    if (remains)
      await ddl.run(`drop index concurrently ${quoteTable(ddl.dialect, { schema, name: remains.name })}`);
  };
  await dropRemains();
  try {
    await createIndex(ddl, subject, index);
  } catch (error) {
    // The caller needs the first error, and the next attempt tidies up if this one cannot.
    await dropRemains().catch(() => {});
    throw error;
  }
}

/** Looks among the table's own indexes, since DROP INDEX would as gladly drop another table's. */
export async function dropIndex(step: StepOf<'dropIndex'>, at: Alteration): Promise<void> {
  const { ddl, subject } = at;
  need(ddl.dialect, { CONCURRENTLY: step.concurrently });
  const wanted = indexName(subject, step.index);
  const table = await at.tableIfKnown();
  const indexes = table?.indexes ?? [];
  const found = indexes.find(({ name }) => at.same(name, wanted)) ?? onlyIndexOn(step, at, indexes);
  if (!found && !ddl.preview) {
    if (step.ifExists) return;
    throw at.missing('index', wanted, indexes);
  }
  const name = quoteTable(ddl.dialect, {
    schema: table?.schema ?? subject.schema,
    name: found?.name ?? wanted,
  });
  await ddl.run(
    `drop index ${step.concurrently ? 'concurrently ' : ''}${step.ifExists ? 'if exists ' : ''}${name}`,
  );
}

/** A default name is out of date once the table or a column has been renamed. */
function onlyIndexOn(
  { index }: StepOf<'dropIndex'>,
  at: Alteration,
  all: readonly IndexInfo[],
): IndexInfo | undefined {
  if (index.name !== undefined) return undefined;
  const wanted = index.terms.map(({ value }) => at.subject.resolve(value));
  const found = all.filter(
    ({ name, terms }) =>
      name.endsWith('_index') &&
      terms.length === wanted.length &&
      wanted.every((term, i) => term.kind === 'column' && at.same(terms[i]!.column, term.name)),
  );
  return found.length === 1 ? found[0] : undefined;
}
