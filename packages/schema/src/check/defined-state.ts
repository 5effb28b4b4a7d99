import { now, UsageError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  type ConstraintSpec,
  type ExpressionNode,
  node,
  NONE,
  referenceTarget,
  type TableDefinition,
  tokenize,
  toColumn,
  toCondition,
  toNode,
} from '@relset/sql-ast/plugin';
import { checkColumn, defaultSql, ENUM_SUFFIX } from '../definition/column-sql.js';
import { checkConstraint } from '../definition/constraint-sql.js';
import { DdlTable } from '../definition/ddl-table.js';
import { checkIndex, indexName } from '../definition/index-sql.js';
import { defaultName, shortHash } from '../definition/names.js';
import type { IndexSpec } from '../definition/specs.js';
import { literal } from '../dump/literals.js';
import type { IndexTermInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { TableContext } from '../part/ddl-part.js';
import type { CheckContext } from './context.js';
import { columnsIn, unwrapped } from './names.js';
import type {
  CheckState,
  ColumnState,
  CommonState,
  ConstraintState,
  IndexState,
  TableState,
} from './state.js';

/** Where a name leads, and the primary key of the table there. */
export interface Places {
  locate(table: RelationName): RelationName;
  primaryKey(table: RelationName): readonly string[];
}

/** The table that `createTable` would make of a definition. */
export function definedState(context: CheckContext, definition: TableDefinition, places: Places): TableState {
  const table = renderer(context, definition);
  const defined = [...definition.columns.values()].map(
    (column) => table.part.storedColumn?.(column, table) ?? column,
  );
  const columns = defined.map((column) => columnState(context, table, column));
  const constraints = [
    ...definition.constraints.map((spec) => constraintState(context, table, spec, places)),
    ...defined.flatMap((column) => enumCheck(table, column) ?? []),
  ];
  return {
    ...places.locate(definition),
    columns,
    constraints: constraints.map((constraint) => context.part.keptConstraint?.(constraint) ?? constraint),
    comment: commentOf(context, definition),
  };
}

function renderer({ db, dialect }: CheckContext, definition: TableDefinition): TableContext {
  const { schema, name } = definition;
  const refuse = (): never => {
    throw new UsageError('A comparison runs no DDL.');
  };
  const ddl = {
    db,
    dialect,
    preview: true,
    isCurrent: refuse,
    run: refuse,
    created: refuse,
    announce: refuse,
  };
  return new DdlTable(ddl, node({ kind: 'table', schema, name, alias: name, definition, scopes: NONE }));
}

function commentOf(
  { storedComment, part }: CheckContext,
  { comment }: { readonly comment?: string | undefined },
): string | null {
  return (comment && (part.inlineComments ? comment : storedComment?.(comment))) || null;
}

function columnState(context: CheckContext, table: TableContext, column: ColumnDefinition): ColumnState {
  const { property, generated, default: given } = column;
  checkColumn(column);
  const fallback = given === undefined || given === null ? null : defaultSql(table, property, given, column);
  const state: ColumnState = {
    name: column.name,
    type: column,
    sqlType: context.dialect.typeName(column),
    nullable: column.nullable,
    default: fallback && unwrapped(context.dialect, fallback),
    defaultSource: fallback === null ? undefined : defaultSource(table, column, fallback),
    autoIncrement: column.autoIncrement ? 'identity' : null,
    generated: generated
      ? {
          expression: unwrapped(
            context.dialect,
            table.sql(toNode(generated.expression), table.column(property)),
          ),
          stored: generated.stored,
        }
      : null,
    collation: column.collation ?? null,
    comment: commentOf(context, column),
  };
  return context.part.definedColumn?.(state) ?? state;
}

/** A custom type's codec, and the type argument of JSON, stay behind in the application. */
function defaultSource(table: TableContext, column: ColumnDefinition, text: string): string | undefined {
  const { family, property, default: value } = column;
  if (family === 'custom' || family === 'json' || column.asString || column.sqlType) return undefined;
  if (typeof value === 'string') return literal(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'boolean' || (typeof value === 'number' && !Object.is(value, -0)))
    return String(value);
  const isMoment = family === 'timestamp' || family === 'date';
  return isMoment && text === defaultSql(table, property, now(), column) ? 'now()' : undefined;
}

function enumCheck(table: TableContext, column: ColumnDefinition): CheckState | undefined {
  const text = table.part.enumCheckSql(column.name, column, table);
  if (text === undefined) return undefined;
  const open = [...tokenize(text, table.ddl.dialect)].find(({ kind }) => kind === 'symbol')!;
  return {
    kind: 'check',
    ...naming(undefined, defaultName(table.name, [column.name], ENUM_SUFFIX)),
    columns: [column.name],
    expression: text.slice(open.end, -1),
    values: column.values,
    notValid: false,
    comment: null,
  };
}

function constraintState(
  context: CheckContext,
  table: TableContext,
  spec: ConstraintSpec,
  places: Places,
): ConstraintState {
  const common = { name: spec.name ?? null, comment: commentOf(context, spec) };
  if (spec.type !== 'index') checkConstraint(table, spec);
  switch (spec.type) {
    case 'primaryKey':
    case 'unique': {
      const kind = spec.type === 'unique' ? 'unique constraint' : 'primary key';
      return { ...common, kind, columns: table.names(spec.columns), deferrable: spec.deferrable ?? false };
    }
    case 'check': {
      const expression = table.part.conditionSql(spec.expression, table);
      const notValid = spec.notValid ?? false;
      return { ...common, kind: 'check', columns: namesIn(table, [expression]), expression, notValid };
    }
    case 'custom': {
      const expression = table.sql(spec.expression);
      // Only its name can drop it again.
      const names = naming(spec.name, defaultName(table.name, [shortHash(expression)], 'constraint'));
      const columns = namesIn(table, [expression]);
      return { ...common, kind: 'constraint', ...names, columns, expression };
    }
    case 'foreignKey': {
      const { table: named, columns } = referenceTarget(spec);
      const target = places.locate(named);
      return {
        ...common,
        kind: 'foreign key',
        columns: table.names(spec.columns),
        target,
        targetColumns: columns.length > 0 ? columns.map(({ name }) => name) : places.primaryKey(target),
        onDelete: spec.onDelete ?? 'no action',
        onUpdate: spec.onUpdate ?? 'no action',
        deferrable: spec.deferrable ?? false,
        notValid: spec.notValid ?? false,
      };
    }
    case 'index':
      return indexState(context, table, spec);
  }
}

function naming(stated: string | undefined, usual: string): Pick<CommonState, 'name' | 'defaultName'> {
  return stated === undefined ? { name: usual, defaultName: usual } : { name: stated };
}

function namesIn({ ddl, definition }: TableContext, expressions: readonly (string | null)[]): string[] {
  return columnsIn(ddl.dialect, expressions, [...definition!.columns.values()]).map(({ name }) => name);
}

function indexState(context: CheckContext, table: TableContext, defined: IndexSpec): IndexState {
  const spec = checkIndex(table, defined);
  const terms = spec.terms.map(({ value, descending, nulls }): IndexTermInfo => {
    const isDefault = nulls === (descending ? 'first' : 'last');
    return {
      ...keyOf(table, value),
      descending,
      nulls: isDefault ? null : (nulls ?? null),
      operatorClass: null,
    };
  });
  const include = (spec.include ?? []).flatMap((column) => keyOf(table, toColumn(column)).column ?? []);
  const where = spec.where === undefined ? null : table.part.conditionSql(toCondition(spec.where), table);
  const read = namesIn(table, [where, ...terms.map(({ expression }) => expression)]);
  const index: IndexState = {
    kind: 'index',
    ...naming(spec.name, indexName(table, spec)),
    columns: [...new Set([...terms.flatMap(({ column }) => column ?? []), ...include, ...read])],
    unique: spec.unique ?? false,
    terms,
    include,
    where,
    method: null,
    with: spec.with ?? {},
    valid: true,
    comment: commentOf(context, spec),
  };
  return context.part.definedIndex?.(index, spec, table) ?? index;
}

function keyOf(
  table: TableContext,
  term: ExpressionNode,
): Pick<IndexTermInfo, 'column' | 'expression' | 'collation'> {
  if (term.kind === 'collate') return { ...keyOf(table, term.operand), collation: term.collation };
  const [resolved, text] = [table.resolve(term), table.sql(term)];
  return resolved.kind === 'column' && text === table.quote(resolved.name)
    ? { column: resolved.name, expression: null, collation: null }
    : { column: null, expression: unwrapped(table.ddl.dialect, text), collation: null };
}
