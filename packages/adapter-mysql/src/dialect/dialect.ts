import { parameterRows } from '@relset/sql-ast/dialect';
import type { Dialect } from '@relset/sql-ast/plugin';
import { parts } from '../parts.js';
import { aggregate, call, groupedForm } from './aggregates.js';
import { arithmetic, binary } from './arithmetic.js';
import { calendar } from './calendar.js';
import { insert, joinedChange, orderTerm, typedRows, values } from './clauses.js';
import {
  among,
  comparable,
  comparison,
  inList,
  numberInTemplate,
  sortForm,
  truthTest,
} from './comparisons.js';
import { cast, conversion, recursiveForm } from './conversions.js';
import { readDefault } from './defaults.js';
import { inArray, subscript } from './json.js';
import { transactionLock } from './locks.js';
import { storedForm } from './native-types.js';
import { pattern } from './patterns.js';
import { syntax } from './syntax.js';
import { limitsOf, TEXT_COLLATION, typeName } from './types.js';
import { upsert } from './upsert.js';
import { literal, store, storeArray, typedParameter } from './values.js';

/** The SQL of MySQL. */
export const mysqlDialect: Dialect = Object.freeze({
  name: 'mysql',
  title: 'MySQL',
  lacks: {
    'DISTINCT ON': 'Number the rows with rowNumber().over(...), and keep the first.',
    CUBE: 'Join one query for each grouping with union().',
    'ON CONFLICT ON CONSTRAINT': 'Name its columns in `target`.',
    // Its own commits the open transaction, and refuses a table that a foreign key names.
    TRUNCATE: '',
    RETURNING: '',
    'FULL JOIN': 'Join two left joins with union().',
    MATERIALIZED: 'Leave the option out.',
    'FOR NO KEY UPDATE': 'Lock the rows for update.',
    'FOR KEY SHARE': 'Lock the rows for share.',
    'row locks through subqueries': 'Lock the rows inside the union or the hand-written query.',
    'LIMIT in IN': '',
    'simultaneous assignment':
      'An upsert cannot set two columns from each other. Use excluded(), or an update.',
    'subqueries of the changed table': '',
    'transactional DDL':
      'The statement would commit the open transaction, so it was not sent. Run it outside one.',
  },
  extras: ['unsigned integers', 'LIMIT in changes', 'JOIN in changes'],
  // Values are sent as literals, so only max_allowed_packet limits them.
  maxParameters: 10_000_000,
  maxNameBytes: 64,
  foldsNames: true,
  binaryCollation: TEXT_COLLATION,
  bulkValues: 20_000,
  nullsFirst: true,
  numberedParameters: false,
  typedAlternatives: true,
  nestedCompounds: true,
  aliasInReturning: false,
  rowIdentity: ['_rowid'],
  lastInsertId: 'last_insert_id()',
  now: 'now(6)',
  noLimit: ' limit 18446744073709551615',
  explain: (analyze) => `explain ${analyze ? 'analyze ' : ''}format=tree`,
  syntax,
  parts,
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  orderTerm,
  call,
  values,
  insert,
  upsert,
  joinedChange,
  transactionLock,
  locksSeeLatest: true,
  staleMergedCtes: true,
  typeName,
  limitsOf,
  store,
  storeArray,
  literal: (value) => literal(value),
  typedParameter,
  comparable,
  sortable: comparable,
  scaled: (text) => text,
  cast: (operand, _from, to) => cast(to, 'cast')(operand()),
  conversion,
  narrowed: undefined,
  arithmetic,
  calendar,
  comparison,
  truthTest,
  normalForm: () => undefined,
  sortForm,
  recursiveForm,
  storedForm,
  numberInTemplate,
  groupedForm,
  detached: (query) => `select /*+ no_merge(relset_read) */ * from (${query}) as relset_read`,
  aggregate,
  among,
  binary,
  subscript,
  pattern,
  functionName: (name) => name,
  takesAnyType: () => false,
  inList,
  inArray,
  bulkRows: (renderer, { columns }) => parameterRows(renderer, columns),
  typedRows,
  readDefault,
} satisfies Dialect);

declare module '@relset/sql-ast' {
  interface Dialects {
    mysql: true;
  }
}
