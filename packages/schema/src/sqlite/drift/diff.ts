import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { quoteName, sqliteDialect } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../../check/state.js';
import { numberingBy } from '../../diff/placeholders.js';
import { read } from '../../introspection/read.js';
import type { TableInfo } from '../../introspection/types.js';
import type { CostedStep, Dependent, DiffPart } from '../../part/drift-part.js';
import { unlessBroken } from '../broken.js';
import { type StoredObject, storedObjects } from '../stored-objects.js';
import { checkStrictType } from '../strict.js';
import { sameName, type Token, tokenTree } from '../tokens.js';
import { parseView } from '../view-text.js';

export const sqliteDiff: DiffPart = {
  numberRowsSql: numberingBy('rowid'),
  forwardReferences: true,
  dependents,
  // A rebuild keeps views and triggers, but they were written for the old form.
  blocksRetyping: (from, to) => from.type.storedAs !== to.type.storedAs,
  async checkType(table, _, to) {
    if (table.options.strict) checkStrictType(`${table.name}.${to.name}`, to.sqlType);
  },
  isShortFloat: () => false,
  wideIntegers: true,
  noCollation: () => 'binary',
  costOf: async (step) => ({ keysOff: needsKeysOff(step) }),
  autoIncrementKeySql: (column) => `primary key (${column} autoincrement)`,
};

function needsKeysOff(step: CostedStep): boolean {
  if ('constraint' in step) return step.constraint.kind !== 'index';
  if (step.action === 'addColumn') return needsRebuild(step.column);
  return step.action !== 'update' && step.action !== 'backfill';
}

/** ADD COLUMN cannot compute values, and takes no default but a plain value. */
function needsRebuild({ autoIncrement, generated, default: fallback, defaultSource }: ColumnState): boolean {
  const isComputed = fallback !== null && (defaultSource === undefined || defaultSource.endsWith(')'));
  return autoIncrement !== null || generated?.stored === true || isComputed;
}

function mentions(tokens: readonly Token[], name: string): boolean {
  return tokens.some(({ kind, value, children }) =>
    kind === 'group' ? mentions(children, name) : kind !== 'string' && sameName(value, name),
  );
}

/** SQLite records no dependencies. A trigger is judged by the names in it, and a view by compiling it. */
async function dependents(table: TableInfo, column: string | undefined, db: Database): Promise<Dependent[]> {
  const found: Dependent[] = [];
  for (const object of await storedObjects(db, table.schema)) {
    const { type: kind, schema, name, text } = object;
    // What is on a table goes with it.
    if (
      (kind !== 'view' && kind !== 'trigger') ||
      (column === undefined && sameName(object.table, table.name))
    )
      continue;
    const needsIt =
      kind === 'view'
        ? await viewNeeds(object, table, column, db)
        : [table.name, column ?? table.name].every((each) => mentions(tokenTree(text), each));
    if (needsIt) found.push({ kind, schema, name });
  }
  return found;
}

async function viewNeeds(
  { text }: StoredObject,
  table: TableInfo,
  column: string | undefined,
  db: Database,
): Promise<boolean> {
  const { query, sources } = parseView(text);
  if (!sources.some((source) => sameName(source, table.name))) return false;
  if (column === undefined) return true;
  const quote = (name: string): string => quoteName(sqliteDialect, name);
  const others = table.columns
    .filter(({ name }) => name !== column)
    .map(({ name }) => `, null as ${quote(name)}`);
  const without = `with ${quote(table.name)} as (select null as rowid${others.join('')}) select * from (${query}\n)`;
  return (await unlessBroken(db, () => read(db, sql.raw(`explain ${without}`)))) === undefined;
}
