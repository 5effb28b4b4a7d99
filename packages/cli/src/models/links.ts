import type { TableInfo } from '@relset/schema';
import { capitalized, type NamedTable, type Reference } from '@relset/schema/internal';
import pluralize from 'pluralize';

/** An association that the foreign keys imply. Its `name` may still clash with others. */
export interface Link {
  readonly owner: NamedTable;
  readonly name: string;
  readonly kind: 'manyToOne' | 'oneToMany' | 'oneToOne' | 'manyToMany';
  readonly target: NamedTable;
  readonly through?: NamedTable | undefined;
  /** Property names, by option. A target's primary key goes without saying. */
  readonly keys: Readonly<Record<string, readonly string[] | undefined>>;
}

/** Whether no two rows can have the same values in these columns. */
export function isUnique(table: TableInfo, columns: readonly string[]): boolean {
  const indexes = table.indexes.filter(
    (index) =>
      index.unique && index.valid && index.where === null && index.columns.length === index.terms.length,
  );
  const keys = [...(table.primaryKey ? [table.primaryKey] : []), ...table.uniqueConstraints, ...indexes];
  return keys.some((key) => key.columns.every((column) => columns.includes(column)));
}

/** Changes the last word of a camelCase name. `pluralize` knows irregular words only when they stand alone. */
function inflect(name: string, form: (word: string) => string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => form(word) || word);
}

export function singular(name: string): string {
  return inflect(name, pluralize.singular);
}

function plural(name: string): string {
  return inflect(name, pluralize.plural);
}

/** Both directions of each foreign key, and both ways through each join table. */
export function linksOf(tables: readonly NamedTable[]): Link[] {
  const keyed = tables.map((table) => ({ table, references: distinct(table.references) }));
  return [
    ...keyed.flatMap(({ table, references }) => references.map((reference) => toParent(table, reference))),
    ...keyed.flatMap(({ table, references }) =>
      references.map((reference) => toChildren(table, reference, references)),
    ),
    ...keyed.flatMap(({ table, references }) => throughJoinTable(table, references)),
  ];
}

function distinct(references: readonly Reference[]): Reference[] {
  const text = ({ properties, target, targetProperties }: Reference): string =>
    `${properties} ${target.variable} ${targetProperties}`;
  return [...new Map(references.map((reference) => [text(reference), reference])).values()];
}

/** What the row that a key refers to is to the row that has the key: `authorId` gives `author`. */
function roleOf({ properties, target }: Reference): string {
  const [property] = properties as [string];
  if (properties.length > 1 || property === 'id') return singular(target.variable);
  const role = property.replace(/(?<=.)(?:Id|Uuid|Key|Code)$/, '');
  if (role !== property) return role;
  // The column has the plain name already.
  return (
    property + (property === singular(target.variable) ? 'Record' : capitalized(singular(target.variable)))
  );
}

function otherKey({ key, target, targetProperties }: Reference): readonly string[] | undefined {
  const usual = JSON.stringify(key.targetColumns) === JSON.stringify(target.info.primaryKey?.columns);
  return usual ? undefined : targetProperties;
}

function toParent(table: NamedTable, reference: Reference): Link {
  const keys = { key: reference.properties, primaryKey: otherKey(reference) };
  return { owner: table, name: roleOf(reference), kind: 'manyToOne', target: reference.target, keys };
}

function toChildren(table: NamedTable, reference: Reference, all: readonly Reference[]): Link {
  const { target: owner, properties } = reference;
  const one = isUnique(table.info, reference.key.columns);
  let name = (one ? singular : plural)(table.variable);
  if (owner === table && roleOf(reference) === 'parent') name = one ? 'child' : 'children';
  else if (owner === table || all.filter(({ target }) => target === owner).length > 1)
    name += `By${properties.map((property) => capitalized(property.replace(/(?<=.)Id$/, ''))).join('')}`;
  const keys = { key: properties, primaryKey: otherKey(reference) };
  return { owner, name, kind: one ? 'oneToOne' : 'oneToMany', target: table, keys };
}

/** A join table has two foreign keys, which are unique together or are all that it holds besides its own key. */
function throughJoinTable(through: NamedTable, references: readonly Reference[]): Link[] {
  const { info } = through;
  const [first, second] = references;
  if (!first || !second || references.length > 2) return [];
  if (references.some(({ key, target }) => target === through || isUnique(info, key.columns))) return [];
  const columns = [...first.key.columns, ...second.key.columns];
  const bare = info.columns.every(({ name, primaryKey }) => primaryKey || columns.includes(name));
  if (!bare && !isUnique(info, columns)) return [];
  const link = (left: Reference, right: Reference): Link => ({
    owner: left.target,
    name: plural(
      /Id$/.test(right.properties[0]!) || left.target === right.target
        ? roleOf(right)
        : right.target.variable,
    ),
    kind: 'manyToMany',
    target: right.target,
    through,
    keys: {
      leftKey: left.properties,
      leftPrimaryKey: otherKey(left),
      rightKey: right.properties,
      rightPrimaryKey: otherKey(right),
    },
  });
  return [link(first, second), link(second, first)];
}
