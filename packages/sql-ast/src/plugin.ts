export { compile, type Compiled, type CompileOptions, definitionSql } from './compile/compile.js';
export type { Hole } from './compile/compiler.js';
export { quoteName, quoteTable } from './compile/identifiers.js';
export type { Renderer } from './compile/renderer.js';
export { unwrap } from './compile/select.js';
export { brandClass, shared } from './copies.js';
export * from './databases.js';
export { type Clauses, defaultClauses } from './dialects/clauses.js';
export { type Dialect, type Feature, requireFeature, supports, type TypeLimits } from './dialects/dialect.js';
export { type DatabasePart, partOf } from './dialects/parts.js';
export { expression } from './expression/expression.js';
export { customExpression } from './expression/sql.js';
export { NODE, SOURCE } from './marks.js';
export type { MethodTable } from './method-table.js';
export { checkChoice, checkCount, checkOptions, didYouMean, kindOf } from './messages.js';
export {
  clausesOf,
  DEFAULT,
  DROPPED,
  FALSE,
  isBare,
  list,
  logicNode,
  nameNode,
  node,
  NONE,
  orderNode,
  rawNode,
  revise,
  type SelectChanges,
  selectionNode,
  selectNode,
  subqueryNode,
  TRUE,
  valueNode,
  withSomeLimit,
} from './nodes/build.js';
export { type Bindings, DeferredValues, isDeferred, resolveDeferred } from './nodes/deferred.js';
export type * from './nodes/expression-nodes.js';
export {
  compareNode,
  isPlainObject,
  labelOf,
  nodeOf,
  type Resolver,
  toColumn,
  toCondition,
  toNode,
  toOrder,
} from './nodes/from-value.js';
export { commonType, inferType } from './nodes/infer-type.js';
export { invertNode } from './nodes/invert.js';
export { type OutputColumn, outputOf, type RowShape, selectionOf, starColumns } from './nodes/output.js';
export { columnOf, findColumn, resolveColumn, type Scope, sourceColumns, sourcesOf } from './nodes/scope.js';
export { snapshot } from './nodes/snapshot.js';
export type * from './nodes/statement-nodes.js';
export { someNode, transform, walk } from './nodes/transform.js';
export { type ColumnSpec, columnType, specOf } from './table/column-type.js';
export { type ConstraintSpec, constraintSpec, customConstraint } from './table/constraints.js';
export {
  type ColumnDefinition,
  columnDefinition,
  columnName,
  type TableDefinition,
} from './table/definition.js';
export { referenceTarget } from './table/reference-target.js';
export { aliasNode, definitionOf, sourceOf, tableOf, withScope } from './table/source.js';
export { checkSqlType } from './table/sql-type.js';
export { columnConstraints } from './table/table.js';
export { type Classification, classify } from './text/classify.js';
export { type Token, tokenize } from './text/lexer.js';
export { splitStatements, verbOf } from './text/statements.js';
export { instantText } from './values/calendar.js';
export { encode, type Storable, storable } from './values/encode.js';
export { parseJson } from './values/json-numbers.js';
export { formatDecimal } from './values/numbers.js';
export { preciseDate, precisionOf } from './values/precise-date.js';
export { isBytes, isDate, isError, isPromise, isRegExp } from './values/realms.js';
export { type Family, type ValueType, valueTypes } from './values/value-type.js';
