import { UsageError } from '../errors.js';
import { expression } from '../expression/expression.js';
import type { Column } from '../expression/types.js';
import { SOURCE } from '../marks.js';
import { checkChoice, checkOptions, kindOf } from '../messages.js';
import { nameNode, node, NONE, orderNode } from '../nodes/build.js';
import type { ColumnNode } from '../nodes/expression-nodes.js';
import { isPlainObject, nodeOf } from '../nodes/from-value.js';
import { someNode } from '../nodes/transform.js';
import type { Family } from '../values/value-type.js';
import { specOf } from './column-type.js';
import { type Constraint, type ConstraintSpec, constraintSpec } from './constraints.js';
import {
  type ColumnDefinition,
  columnDefinition,
  columnName,
  type Naming,
  type TableDefinition,
} from './definition.js';

/** The column types of a table, by property name. */
export type Columns = Record<
  string,
  { readonly '~value': unknown; readonly '~optional': boolean; readonly '~traits'?: unknown }
>;

/** The row that some column types make. */
export type RowOfColumns<C extends Columns> = { [K in keyof C]: C[K]['~value'] } & {};

/** The columns that have a trait. Most tables have none, which is seen without going through their columns. */
export type ColumnsWithTrait<C extends Columns, Trait> = [Extract<C[keyof C]['~traits'], Trait>] extends [
  never,
]
  ? never
  : { [K in keyof C]: C[K]['~traits'] extends Trait ? K & string : never }[keyof C];

/** The properties that an insert may leave out, and a mark for each hidden one; see `HiddenOf`. */
export type OptionalOfColumns<C extends Columns> =
  | { [K in keyof C]: C[K]['~optional'] extends true ? K : never }[keyof C]
  | `~hidden:${ColumnsWithTrait<C, { hidden: true }>}`;

/** Names a table's generated columns, if it has any. */
export type GeneratedOfColumns<C extends Columns> = [ColumnsWithTrait<C, { generated: true }>] extends [never]
  ? unknown
  : { readonly '~generated': ColumnsWithTrait<C, { generated: true }> };

/** The family of each column type, which decides the operators that its column takes. */
export type FamiliesOfColumns<C extends Columns> = {
  [K in keyof C]: C[K] extends { readonly '~family'?: infer F extends Family } ? F : Family;
} & {};

/** What the types know of anything that can stand in FROM. */
export interface Source<Row = unknown, Name extends string = string, Optional = unknown, Families = unknown> {
  readonly '~row': Row;
  readonly '~alias': Name;
  readonly '~optional': Optional;
  '~families'?(families: Families): void;
}

/** The columns of a source, as expressions. */
export type ColumnsOf<Row, Name extends string, Families = unknown> = {
  readonly [K in keyof Row]: Column<
    Row[K],
    Name,
    K & string,
    K extends keyof Families ? Families[K] & Family : Family
  >;
};

/** A table: a source, with a property for each column. */
export type Table<
  Row = unknown,
  Name extends string = string,
  Optional = unknown,
  Families = unknown,
> = Source<Row, Name, Optional, Families> & ColumnsOf<Row, Name, Families>;

/** The options of `table`. */
export interface TableOptions<Row = unknown> {
  /** The schema that holds the table. Without one, the search path decides. */
  readonly schema?: string | undefined;
  /** How property names become column names. Without it, they stay as they are. */
  readonly naming?: Naming | undefined;
  readonly comment?: string | undefined;
  readonly constraints?: ((columns: ColumnsOf<Row, string>) => readonly Constraint[]) | undefined;
}

/**
 * Defines a table. One definition gives the static types, the codecs and the DDL.
 *
 * @example const artists = table('artists', { id: t.id(), name: t.text().unique() });
 */
export function table<const Name extends string, C extends Columns>(
  name: Name,
  columns: C,
  options?: TableOptions<RowOfColumns<C>>,
): Table<RowOfColumns<C>, Name, OptionalOfColumns<C>, FamiliesOfColumns<C>> & GeneratedOfColumns<C>;
export function table(name: string, types: Columns, options: TableOptions<never> = {}): unknown {
  if (typeof name !== 'string' || name === '')
    throw new UsageError(`A table needs a name, but got ${kindOf(name)}.`);
  if (!isPlainObject(types)) throw new UsageError(`The columns of "${name}" must be an object of t types.`);
  checkOptions('table()', options, ['schema', 'naming', 'comment', 'constraints']);
  const { schema, naming, comment } = options;
  if (naming !== undefined) checkChoice('naming', naming, ['snake_case', 'PascalCase']);

  const columns = defineColumns(name, types, naming);
  const nodes = new Map<string, ColumnNode>();
  const constraints = [...columns.values()].flatMap(columnConstraints);
  const primaryKey: string[] = [];
  const source = { columns: nodes, open: false };
  const definition: TableDefinition = {
    name,
    schema,
    naming,
    comment,
    columns,
    constraints,
    primaryKey,
    source,
  };

  const result: Record<string | symbol, unknown> = Object.create(null);
  for (const [property, type] of columns) {
    const column = node({ kind: 'column', table: name, property, name: type.name, type, owner: definition });
    nodes.set(property, column);
    result[property] = expression(column);
  }
  const from = node({ kind: 'table', schema, name, alias: name, definition, scopes: NONE });
  Object.freeze(Object.defineProperty(result, SOURCE, { value: from }));

  constraints.push(...(options.constraints?.(result as never) ?? []).map(constraintSpec));
  primaryKey.push(...checkKeys(definition));
  [constraints, primaryKey, definition].forEach(Object.freeze);
  return result;
}

function defineColumns(
  tableName: string,
  types: Columns,
  naming: Naming | undefined,
): Map<string, ColumnDefinition> {
  const columns = new Map<string, ColumnDefinition>();
  const taken = new Map<string, string>();
  for (const [property, type] of Object.entries(types)) {
    const spec = specOf(type, `The column "${property}" of "${tableName}"`);
    const name = spec.name ?? columnName(property, naming);
    if (taken.has(name)) {
      throw new UsageError(
        `"${taken.get(name)}" and "${property}" of "${tableName}" are both the column "${name}".`,
      );
    }
    if (spec.generated && (spec.defaultFn || spec.onUpdate)) {
      throw new UsageError(
        `The database generates "${property}" of "${tableName}", so it cannot have defaultFn() or onUpdate().`,
      );
    }
    warnIfDelayed(`"${property}" of "${tableName}"`, spec.default);
    taken.set(name, property);
    columns.set(property, Object.freeze({ ...spec, property, name }));
  }
  return columns;
}

function warnIfDelayed(column: string, fallback: unknown): void {
  const root = nodeOf(fallback);
  if (!root || !someNode(root, ({ kind }) => kind === 'delay')) return;
  process.emitWarning(
    `The default of ${column} has delay(), which puts one value into the DDL, so that every row gets the same. ` +
      'To compute a value for each row, use defaultFn().',
    'RelsetWarning',
  );
}

/** The constraints that a column's own type declares. */
export function columnConstraints(column: ColumnDefinition): ConstraintSpec[] {
  const columns = [column.property];
  const specs: ConstraintSpec[] = [];
  if (column.primaryKey) specs.push({ ...column.primaryKey, type: 'primaryKey', columns });
  if (column.unique) specs.push({ ...column.unique, type: 'unique', columns });
  if (column.references) specs.push({ ...column.references, type: 'foreignKey', columns });
  if (column.index)
    specs.push({ ...column.index, type: 'index', terms: [orderNode(nameNode(column.property))] });
  return specs;
}

function checkKeys(definition: TableDefinition): readonly string[] {
  let key: readonly string[] = NONE;
  for (const constraint of definition.constraints) {
    if (!('columns' in constraint)) continue;
    for (const property of constraint.columns) columnDefinition(definition, property);
    if (constraint.type !== 'primaryKey') continue;
    if (key.length > 0) {
      throw new UsageError(
        `"${definition.name}" has two primary keys. For one of several columns, put primaryKey([...]) in constraints.`,
      );
    }
    key = constraint.columns;
  }
  const hidden = key.find((property) => definition.columns.get(property)!.hidden);
  if (hidden !== undefined)
    throw new UsageError(`"${hidden}" is in the primary key of "${definition.name}", and cannot be hidden.`);
  return key;
}
