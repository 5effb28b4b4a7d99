export { UnsupportedError, UsageError, ValueError } from './errors.js';
export { and, escapeLike, exists, fromPairs, invert, not, or } from './expression/conditions.js';
export {
  arrayAgg,
  avg,
  coalesce,
  count,
  denseRank,
  fn,
  lag,
  lead,
  max,
  min,
  rank,
  rowNumber,
  stringAgg,
  sum,
} from './expression/functions.js';
export type { ArgumentValue, Average, Last } from './expression/functions.js';
export {
  eq,
  gt,
  gte,
  ilike,
  like,
  lt,
  lte,
  type Matched,
  ne,
  optional,
  range,
} from './expression/matchers.js';
export type * from './expression/operands.js';
export { sql, type SqlTag } from './expression/sql.js';
export {
  caseWhen,
  col,
  cube,
  defaultValue,
  delay,
  excluded,
  now,
  placeholder,
  rollup,
  row,
  scalar,
  value,
} from './expression/terms.js';
export type * from './expression/types.js';
export type { ColumnType } from './table/column-type.js';
export type {
  CheckConstraintOptions,
  ConstraintOptions,
  IndexOptions,
  KeyOptions,
  ReferenceOptions,
  ReferenceTarget,
  ReferentialAction,
} from './table/constraint-options.js';
export {
  check,
  type ColumnList,
  type Constraint,
  foreignKey,
  index,
  primaryKey,
  unique,
} from './table/constraints.js';
export type { Naming } from './table/definition.js';
export type * from './table/row-types.js';
export { alias, type TableName } from './table/source.js';
export { type Codec, t, type Types } from './table/t.js';
export { table } from './table/table.js';
export type {
  Columns,
  ColumnsOf,
  ColumnsWithTrait,
  FamiliesOfColumns,
  GeneratedOfColumns,
  OptionalOfColumns,
  RowOfColumns,
  Source,
  Table,
  TableOptions,
} from './table/table.js';
export { type JsonNull, jsonNull } from './values/json.js';
export type { StoredForm } from './values/stored-forms.js';
export type { DriverValue, Family, SqlType } from './values/value-type.js';
export type { DialectName } from './dialects/dialect.js';
export type { Dialects } from './dialects/databases.js';
