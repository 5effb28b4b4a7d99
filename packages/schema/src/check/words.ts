import { words } from '../definition/words.js';
import { visible } from '../dump/literals.js';
import type { IndexTermInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import { labelOf } from './names.js';
import type { ColumnChange, ColumnPair, ConstraintPair, TablePair } from './pairs.js';
import type { ColumnState, ConstraintState } from './state.js';

/** One way in which a database is not as its definitions say. */
export interface SchemaDifference {
  /** `missing` is only in the definitions, `extra` only in the database, and `changed` in both. */
  readonly type: 'missing' | 'extra' | 'changed';
  readonly object: 'table' | 'column' | ConstraintState['kind'];
  /** It has a `schema` unless it is in the current one. */
  readonly table: RelationName;
  /** The name of the table, column, constraint or index, if it has one. */
  readonly name: string | null;
  /** The difference in one sentence. */
  readonly message: string;
}

type Entry = Omit<SchemaDifference, 'table'>;

export function differencesOf(pair: TablePair): SchemaDifference[] {
  const { from, to } = pair;
  const { schema, name } = (from ?? to)!;
  const label = labelOf({ schema, name });
  const subject = `The table ${label}`;
  const entry = { object: 'table', name } as const;
  const entries: Entry[] =
    from && to
      ? [
          ...pair.changes.map((change) =>
            change === 'name'
              ? changed(entry, subject, `is called ${from.name}`, to.name)
              : changed(entry, subject, `has ${commentText(from)}`, commentText(to)),
          ),
          ...pair.columns.flatMap((column) => columnEntries(label, column)),
          ...pair.constraints.flatMap((constraint) => constraintEntries(label, constraint)),
        ]
      : [alone(entry, subject, pair)];
  return entries.map((each) => ({ ...each, table: { schema, name }, message: visible(each.message) }));
}

function alone(entry: Pick<Entry, 'object' | 'name'>, subject: string, { from }: { from: unknown }): Entry {
  return from
    ? { ...entry, type: 'extra', message: `${subject} is in the database, but not in the definitions.` }
    : { ...entry, type: 'missing', message: `${subject} is missing from the database.` };
}

function changed(
  entry: Pick<Entry, 'object' | 'name'>,
  subject: string,
  live: string,
  defined: string,
): Entry {
  return {
    ...entry,
    type: 'changed',
    message: `${subject} ${live} in the database, but ${defined} in its definition.`,
  };
}

function commentText({ comment }: { readonly comment: string | null }): string {
  return comment === null ? 'no comment' : `the comment ${JSON.stringify(comment)}`;
}

function valuesText(values: readonly string[]): string {
  return `the values ${values.map((value) => `'${value}'`).join(', ')}`;
}

/** For each trait, the verb and the words that follow it. */
const TRAITS: Readonly<Record<ColumnChange, readonly [string, (column: ColumnState) => string]>> = {
  name: ['is', ({ name }) => `called ${name}`],
  type: ['has', ({ sqlType }) => (sqlType ? `the type ${sqlType}` : 'no type')],
  form: [
    'has',
    ({ type, mixedForms }) =>
      mixedForms
        ? 'mixed or unknown stored forms'
        : type.storedAs
          ? `the stored form '${type.storedAs}'`
          : 'the usual stored form',
  ],
  values: ['allows', ({ enumType }) => valuesText(enumType!.values)],
  collation: [
    'has',
    ({ collation }) => (collation === null ? 'the default collation' : `the collation ${collation}`),
  ],
  nullable: ['is', ({ nullable }) => (nullable ? 'nullable' : 'NOT NULL')],
  default: ['has', (column) => (column.default === null ? 'no default' : `the default ${column.default}`)],
  autoIncrement: ['has', ({ autoIncrement }) => (autoIncrement ? 'auto-increment' : 'no auto-increment')],
  generated: [
    'is',
    ({ generated }) =>
      generated
        ? `generated as (${generated.expression}) ${generated.stored ? 'stored' : 'virtual'}`
        : 'not generated',
  ],
  comment: ['has', commentText],
};

function columnEntries(table: string, pair: ColumnPair): Entry[] {
  const { from, to } = pair;
  const { name } = (from ?? to)!;
  const [entry, subject] = [{ object: 'column', name } as const, `The column ${table}.${name}`];
  if (!from || !to) return [alone(entry, subject, pair)];
  return pair.changes.map((change) => {
    const [verb, text] = TRAITS[change];
    return changed(entry, subject, `${verb} ${text(from)}`, text(to));
  });
}

function constraintEntries(table: string, pair: ConstraintPair): Entry[] {
  const { from, to } = pair;
  const constraint = (from ?? to)!;
  const entry = { object: constraint.kind, name: constraint.name };
  if (!from || !to) return [alone(entry, `The ${constraintText(table, constraint)}`, pair)];
  if (
    from.kind === 'check' &&
    to.kind === 'check' &&
    from.values &&
    to.values &&
    pair.changes[0] === 'definition'
  )
    return [
      changed(
        entry,
        `The column ${table}.${from.columns[0]}`,
        `allows ${valuesText(from.values)}`,
        valuesText(to.values),
      ),
    ];
  const subject = `The ${words(from.kind, from.name ?? undefined)} of ${table}`;
  return pair.changes.map((change) => {
    if (change === 'definition') return changed(entry, subject, `is ${bodyText(from)}`, bodyText(to));
    const full = `The ${constraintText(table, from)}`;
    return change === 'name'
      ? changed(entry, full, from.name === null ? 'has no name' : 'has that name', `the name ${to.name}`)
      : changed(entry, full, `has ${commentText(from)}`, commentText(to));
  });
}

/** Such as `index albums_title_index of albums on (title)`. */
export function constraintText(table: string, constraint: ConstraintState): string {
  return words(constraint.kind, constraint.name ?? undefined, `of ${table}`, bodyText(constraint));
}

function bodyText(constraint: ConstraintState): string {
  if (constraint.kind === 'check' || constraint.kind === 'constraint') return `(${constraint.expression})`;
  if (constraint.kind === 'index') {
    const { valid, unique, method, terms, include, where } = constraint;
    const options = Object.entries(constraint.with).map(([name, value]) => `${name} = ${value}`);
    return words(
      !valid && 'invalid',
      unique && 'unique',
      `on (${terms.map(termText).join(', ')})`,
      method !== null && `using ${method}`,
      include.length > 0 && `include (${include.join(', ')})`,
      options.length > 0 && `with (${options.join(', ')})`,
      where !== null && `where ${where}`,
    );
  }
  const key = constraint.kind === 'foreign key' ? constraint : undefined;
  const { columns, deferrable } = constraint;
  return words(
    `on (${columns.join(', ')})`,
    key && `to ${labelOf(key.target)} (${key.targetColumns.join(', ')})`,
    key && key.onDelete !== 'no action' && `on delete ${key.onDelete}`,
    key && key.onUpdate !== 'no action' && `on update ${key.onUpdate}`,
    deferrable && `deferrable initially ${deferrable === true ? 'deferred' : 'immediate'}`,
  );
}

function termText({
  column,
  expression,
  collation,
  operatorClass,
  descending,
  nulls,
}: IndexTermInfo): string {
  return words(
    column ?? expression!,
    collation !== null && `collate ${collation}`,
    operatorClass ?? undefined,
    descending && 'desc',
    nulls !== null && `nulls ${nulls}`,
  );
}
