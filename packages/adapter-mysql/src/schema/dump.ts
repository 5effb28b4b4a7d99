import type { TableInfo } from '@relset/schema';
import type { DumpContext, DumpPart, DumpStatements } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { isImplied, serves } from './catalogue/implied-indexes.js';
import { hasOtherOptions, OWN_OPTIONS } from './catalogue/other-objects.js';
import { readTable, showCreate } from './catalogue/read-table.js';
import { read } from './catalogue/read.js';
import { modify } from './ddl/current-table.js';
import { dropIndexAction, storedIndexItem } from './ddl/index-sql.js';
import { quote } from './sql-text.js';
import { ALLOW_ZERO_DATES, hasZeroDefault, REFUSE_ZERO_DATES } from './zero-dates.js';

const COVERED = new Set([
  'ON UPDATE',
  'column attributes',
  'index options',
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
    for (const table of tables) beforeViews.push({ up: await completions(table, context) });
    if (hasZeros) beforeViews.push({ up: [REFUSE_ZERO_DATES] });
    for (const { name: schema, others } of context.schemas) {
      for (const other of others) {
        const { kind, name, table } = other;
        const object = { schema, name };
        if (kind === 'function' || kind === 'procedure') {
          const text = portable(await showCreate(context.db, kind, object), kind, context.quote(object));
          if (text) beforeViews.push({ up: [text], down: [`drop ${kind} ${context.quote(object)}`] });
          else unreadable.add(other);
        } else if (kind === 'trigger' && tables.some((each) => each.schema === schema && each.name === table))
          last.push({ up: [await triggerSql(object, context)] });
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

/** The statements that give a table what its definition cannot state. */
async function completions(info: TableInfo, context: DumpContext): Promise<string[]> {
  const table = await readTable(context.db, info);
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
    (index) => index.kind !== 'spatial' && (index.comment ?? hasOtherOptions(index)),
  );
  // An SRID cannot be set under its index.
  const spatial = indexes.filter(({ kind }) => kind === 'spatial');
  const statements = [
    spatial.map(dropIndexAction),
    [
      ...remade.map(dropIndexAction),
      ...restated.map(modify),
      ...[...remade, ...spatial, ...numbering].map((index) => `add ${storedIndexItem(index)}`),
    ],
    checks.flatMap(({ name, enforced }) => (enforced ? [] : `alter check ${quote(name)} not enforced`)),
    options === OWN_OPTIONS ? [] : [options],
    partitioning ? [partitioning] : [],
  ];
  return statements
    .filter(({ length }) => length > 0)
    .map((actions) => `alter table ${context.quote(info)} ${actions.join(', ')}`);
}

/** A statement without its definer, whom another server need not have, and with the name that the dump gives it. */
function portable(statement: string, kind: string, name: string): string {
  const NAME = '`(?:[^`]|``)*`';
  return statement
    .replace(new RegExp(` DEFINER=${NAME}@${NAME}`), '')
    .replace(new RegExp(`(?<= ${kind} )${NAME}(\\.${NAME})?`, 'i'), () => name);
}

async function triggerSql(
  { schema, name }: { schema: string; name: string },
  context: DumpContext,
): Promise<string> {
  const [trigger] = await read<'timing' | 'event' | 'owner' | 'body'>(
    context.db,
    sql`select action_timing as timing, event_manipulation as event, event_object_table as owner, action_statement as body
      from information_schema.triggers where trigger_schema = ${schema} and trigger_name = ${name}`,
  );
  const { timing, event, owner, body } = trigger!;
  const table = context.quote({ schema, name: owner });
  return `create trigger ${context.quote({ schema, name })} ${timing} ${event} on ${table} for each row ${body}`;
}
