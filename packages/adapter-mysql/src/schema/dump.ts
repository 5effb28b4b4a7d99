import type { TableInfo } from '@relset/schema';
import type { DumpContext, DumpPart, DumpStatements } from '@relset/schema/plugin';
import { isImplied, serves } from './catalogue/implied-indexes.js';
import { hasOtherOptions, isUnusualKey, OWN_OPTIONS } from './catalogue/other-objects.js';
import { readTable, showCreate } from './catalogue/read-table.js';
import type { StoredIndex, StoredTable } from './catalogue/stored-table.js';
import { modify } from './ddl/current-table.js';
import { dropIndexAction, storedIndexItem } from './ddl/index-sql.js';
import { quote } from './sql-text.js';
import { portable, routineSql, triggerSql } from './stored-programs.js';
import { ALLOW_ZERO_DATES, hasZeroDefault, REFUSE_ZERO_DATES } from './zero-dates.js';

const COVERED = new Set([
  'ON UPDATE',
  'column attributes',
  'index options',
  'prefix or order of a primary key',
  'table options',
  'partitioning',
  'trigger',
  'function',
  'procedure',
  'SQL SECURITY INVOKER',
]);

export const dump: DumpPart = {
  unorderedConstraints: true,
  valueType: ({ type }, standard) => (type.startsWith('bigint') ? { family: 'bigint' } : standard()),
  // The server numbers the foreign keys of a table in the order of their making, which is that of the columns.
  usualName: (_, type, key, table) =>
    type === 'unique' ? key.columns[0]! : hasUsualKeys(table) ? key.name! : '',
  plainDefault: (text, _, { family }) =>
    family === 'boolean' ? ['false', 'true'][['0', '1'].indexOf(text)] : text,
  // This stands in for AUTO_INCREMENT where the column is not the whole key, so that an insert may leave it out.
  impliedDefault: ({ autoIncrement, name }, { primaryKey }) =>
    autoIncrement && primaryKey?.columns.join() !== name ? 'null' : undefined,

  async objects(tables, context) {
    const beforeViews: DumpStatements[] = [];
    const last: DumpStatements[] = [];
    const hasZeros = tables.some(hasZeroDefault);
    const unreadable = new Set<object>();
    const keyless = new Set<TableInfo>();
    for (const info of tables) {
      const table = await readTable(context.db, info);
      if (table.indexes.some(isPrefixKey)) keyless.add(info);
      beforeViews.push({ up: completions(info, table, context) });
    }
    if (hasZeros) beforeViews.push({ up: [REFUSE_ZERO_DATES] });
    for (const { name: schema, others } of context.schemas) {
      for (const other of others) {
        const { kind, name, table } = other;
        const object = { schema, name };
        if (kind === 'function' || kind === 'procedure') {
          const statement = await routineSql(kind, object, context);
          if (statement) beforeViews.push({ up: statement, down: [`drop ${kind} ${context.quote(object)}`] });
          else unreadable.add(other);
        } else if (kind === 'trigger' && tables.some((each) => each.schema === schema && each.name === table))
          last.push({ up: await triggerSql(object, context) });
        else if (
          kind === 'SQL SECURITY INVOKER' &&
          context.tables.some((each) => each.schema === schema && each.name === name && each.query !== null)
        )
          last.push({
            up: [
              portable(await showCreate(context.db, 'view', object), 'view', context.quote(object)).replace(
                /^CREATE/,
                'ALTER',
              ),
            ],
          });
      }
    }
    return {
      beforeTables: hasZeros ? [{ up: [ALLOW_ZERO_DATES] }] : [],
      beforeViews,
      last,
      definable: (table) => (keyless.has(table) ? withoutKey(table) : table),
      covers: (other) => COVERED.has(other.kind) && !unreadable.has(other),
      numbering: (column) =>
        tables.some((table) => isNumberedKey(table, column.name) && table.columns.includes(column))
          ? 'key'
          : 'none',
    };
  },
};

function hasUsualKeys({ name, columns, foreignKeys }: TableInfo): boolean {
  const places = foreignKeys.map((key) => columns.findIndex((column) => key.columns.join() === column.name));
  return foreignKeys.every(
    (key, i) => key.name === `${name}_ibfk_${i + 1}` && places[i]! > (places[i - 1] ?? -1),
  );
}

function isNumberedKey({ primaryKey, columns }: TableInfo, name: string): boolean {
  const [key, more] = columns.filter((column) => primaryKey?.columns.includes(column.name));
  return !more && key?.name === name && key.autoIncrement !== null && /^\w*int( unsigned)?$/.test(key.type);
}

/** A definition has no way to say that a primary key holds only the start of a column. */
function isPrefixKey({ kind, terms }: StoredIndex): boolean {
  return kind === 'primary' && terms.some(({ expression }) => expression);
}

function withoutKey(table: TableInfo): TableInfo {
  return {
    ...table,
    primaryKey: null,
    columns: table.columns.map((column) => ({ ...column, primaryKey: false })),
  };
}

/** The statements that give a table what its definition cannot state. */
function completions(info: TableInfo, table: StoredTable, context: DumpContext): string[] {
  const { columns, indexes, checks, options, partitioning } = table;
  // The index of a foreign key has come with that key, and the one for AUTO_INCREMENT has not.
  const numbering = indexes.filter(
    (index) => isImplied(index, table) && !table.foreignKeys.some((key) => serves(index, key)),
  );
  const restated = columns.filter(
    ({ name, onUpdate, rest, comment, autoIncrement }) =>
      onUpdate ?? rest ?? comment ?? (autoIncrement && !isNumberedKey(info, name)),
  );
  const remade = indexes.filter(
    (index) => index.kind !== 'spatial' && (index.comment ?? (hasOtherOptions(index) || isUnusualKey(index))),
  );
  const spatial = indexes.filter(({ kind }) => kind === 'spatial');
  // An SRID cannot be set under its index, and InnoDB keeps its old parser if an index goes and comes in one statement.
  const early = [...spatial, ...remade.filter(({ kind }) => kind === 'fulltext')];
  const add = (index: StoredIndex): string => `add ${storedIndexItem(index)}`;
  const statements = [
    // The engine comes first, since only MyISAM can number a later column of a key.
    options === OWN_OPTIONS ? [] : [options],
    early.map(dropIndexAction),
    [
      ...remade.filter((index) => !isPrefixKey(index) && !early.includes(index)).map(dropIndexAction),
      ...restated.map(modify),
      ...[...remade.filter((index) => !early.includes(index)), ...numbering].map(add),
    ],
    ...early.map((index) => [add(index)]),
    checks.flatMap(({ name, enforced }) => (enforced ? [] : `alter check ${quote(name)} not enforced`)),
    partitioning ? [partitioning] : [],
  ];
  return statements
    .filter(({ length }) => length > 0)
    .map((actions) => `alter table ${context.quote(info)} ${actions.join(', ')}`);
}
