// For the package of a database: what the members of `Dialect` take and give, and what helps to write them.
export type { Context } from './compile/renderer.js';
export {
  type Assignment,
  type FunctionCall,
  type Insert,
  type JoinedChange,
  type Piece,
  setList,
  type Upsert,
} from './dialects/clauses.js';
export {
  type AggregateForm,
  type BulkRows,
  type CalendarCall,
  declaredType,
  type Form,
  hex,
  isDecimalFraction,
  parameterRows,
  type Term,
} from './dialects/dialect.js';
export { MICROSECONDS, MONTHS } from './nodes/durations.js';
export { isSymbol, wordOf } from './text/lexer.js';
export { type FunctionKind, type Quote, type Syntax, words } from './text/syntax.js';
export type { Checked, Purpose } from './values/encode.js';
export { Misfit } from './values/misfit.js';
export { isNumeric, isOpaque, isTemporal, isText, isWhole } from './values/value-type.js';
