import type { DropOptions } from '@relset/schema';
import type { DdlContext, DdlPart, NewTable, RelationName, TableContext } from '@relset/schema/plugin';
import { literal } from '../../dialect/values.js';
import { dependents } from '../catalogue/dependents.js';
import { enumCheckOf } from '../catalogue/describe-table.js';
import { OWN_OPTIONS } from '../catalogue/other-objects.js';
import { findRelation, readTable } from '../catalogue/read-table.js';
import { clauses, quoteRelation } from '../sql-text.js';
import { despiteZeroDates, statesZeroDefault } from '../zero-dates.js';
import { addCheck, dropCheck } from './columns.js';
import { refuseIfNeeded } from './current-table.js';
import { keyItem } from './keys.js';
import { followTable } from './views.js';

/** One statement with all keys and indexes, so that a failure leaves nothing behind. */
export async function createTable(plan: NewTable, at: TableContext): Promise<void> {
  const { definition, name } = at;
  const comment = plan.comment ?? definition?.comment;
  at.created('table', { name, comment });
  for (const column of definition?.columns.values() ?? []) at.created('column', column);
  const items = plan.columns.map((column) => at.columnSql(column));
  for (const spec of [...plan.constraints, ...plan.indexes]) items.push(await keyItem(spec, at));
  const text = clauses(
    'create',
    plan.temporary && 'temporary',
    'table',
    plan.ifNotExists && 'if not exists',
    at.quoted,
    plan.clauses.columns,
    items.length > 0 && `(${items.join(', ')})`,
    OWN_OPTIONS.toLowerCase(),
    comment && `comment=${literal(comment)}`,
    plan.clauses.suffix,
    plan.as && `as ${plan.as.text}`,
  );
  await despiteZeroDates(
    at.ddl,
    () => at.ddl.run(text),
    () => statesZeroDefault(text),
  );
}

/** One statement drops several, whatever their order, or none of them. */
export async function drop(
  kind: string,
  relations: readonly RelationName[],
  { ifExists }: DropOptions,
  { db, run, preview }: DdlContext,
): Promise<void> {
  for (const relation of preview ? [] : relations) {
    const stays = (view: RelationName): boolean =>
      !relations.some(({ schema = view.schema, name }) => name === view.name && schema === view.schema);
    const views = (await dependents(relation, undefined, db)).filter(stays);
    // A view may be broken already.
    if (views.length > 0 && (await findRelation(db, relation)))
      refuseIfNeeded(`Dropping the ${kind} "${relation.name}"`, relation.name, views);
  }
  if (relations.length > 0)
    await run(clauses('drop', kind, ifExists && 'if exists', relations.map(quoteRelation).join(', ')));
}

export async function renameTable(
  table: RelationName,
  to: string,
  ddl: DdlContext,
  standard: DdlPart,
): Promise<void> {
  const { db, dialect, run } = ddl;
  const found = ddl.isCurrent(table.name) ? await findRelation(db, table) : undefined;
  // A bare new name would move the table to the connection's database.
  const [from, target] = [quoteRelation(table), quoteRelation({ schema: table.schema, name: to })];
  if (!found) return await run(`alter table ${from} rename to ${target}`);
  const followViews = await followTable(await dependents(found, undefined, db), found, to, ddl);
  await run(
    found.kind === 'view' ? `rename table ${from} to ${target}` : `alter table ${from} rename to ${target}`,
  );
  await followViews();
  if (found.kind === 'view') return;

  // No two checks of a database can have one name, and a new table of the old name would need these.
  const stored = await readTable(db, ddl.preview ? found : { schema: found.schema, name: to });
  const actions = stored.columns.flatMap(({ name }) => {
    const check = enumCheckOf(stored, name, dialect);
    const usual = standard.enumCheckName(to, name);
    return check && check.name !== usual ? [dropCheck(check), addCheck({ ...check, name: usual })] : [];
  });
  if (actions.length > 0) await run(`alter table ${target} ${actions.join(', ')}`);
}
