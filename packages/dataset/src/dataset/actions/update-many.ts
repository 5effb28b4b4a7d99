import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  checkOptions,
  type ColumnNode,
  columnOf,
  compareNode,
  expression,
  kindOf,
  list,
  logicNode,
  node,
  NONE,
  resolveDeferred,
  revise,
  subqueryNode,
  type TableNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { optionsOf } from '../../database/execute.js';
import { runTransaction } from '../../transaction/transaction.js';
import { targetOf } from '../clauses/writing.js';
import { changeState, type DatasetBase, derive, QUERY, runStateOf, STATE } from '../state.js';
import {
  assignments,
  checkRow,
  definedColumns,
  heldRow,
  reportedColumns,
  type StoredColumns,
} from './assignments.js';
import { assignmentFiller, needsStoredDefaults, withStoredDefaults } from './computed-values.js';
import { fitting, limitsSize } from './fitting-writes.js';
import { throughGate, updateOf } from './gate.js';
import { type PlannedWrite, planWrite, sendEach } from './read-back.js';
import { changedBy, groupsOf, hasExpression } from './update-groups.js';
import { written } from './written.js';

const GIVEN = 'relset_given';

/** The rest of a statement binds values too: the filter, the scopes and RETURNING. */
const SHARE_OF_ROWS = 0.9;

export async function updateMany(
  this: DatasetBase,
  passed: unknown,
  options: { key?: unknown } = {},
): Promise<unknown> {
  checkOptions('updateMany()', options, ['key']);
  if (!Array.isArray(passed))
    throw new UsageError(`updateMany() takes a list of rows, but got ${kindOf(passed)}.`);
  const table = targetOf('updateMany', this[QUERY]);
  const key = keyOf(table, options.key);
  const state = runStateOf(this);
  if (this[QUERY].limit || this[QUERY].offset)
    throw new UsageError(
      'updateMany() finds its rows by their keys, and cannot honour a limit or an offset.',
    );
  // The keys are the filter. A delayed value is evaluated once for all statements.
  const now = derive(this, resolveDeferred(this[QUERY], state.bindings, this));
  const dataset = throughGate('updateMany', changeState(now, { everyRow: true }));
  if (passed.length === 0) return this[STATE].returning ? [] : 0;

  const checked = Array.from(passed, (row) => checkRow('updateMany', row));
  const measures = passed.length > 1 && limitsSize(state);
  const waits = measures || !table.definition || checked.some(hasExpression);
  const rows = waits ? checked.map(heldRow) : checked;
  const columnFor = table.definition ? definedColumns(table) : await reportedColumns(state, table);
  const complete = assignmentFiller(table);
  const { core } = state.host;
  // All are compiled first, so that a bad value in the last row stops the first from being sent.
  const writes: PlannedWrite[] = [];
  let statement!: UpdateNode;
  for (const group of groupsOf(rows, key, columnFor)) {
    const properties = changedBy(group[0]!, key);
    const size = Math.ceil((core.dialect.bulkValues * SHARE_OF_ROWS) / (key.length + properties.length));
    const narrowed = (set: readonly AssignmentNode[], { narrow }: Change): PlannedWrite => {
      const whole = updateOf(dataset, set);
      return planWrite(state, (statement = node({ ...whole, rows: narrow(whole.rows) })));
    };
    const plan = (batch: readonly Row[]): Promise<void> | undefined => {
      const change = (batch.length === 1 ? oneRow : manyRows)(table, batch, key, properties, columnFor);
      const add = (set: readonly AssignmentNode[]): Promise<void> | undefined =>
        measures
          ? fitting(state, narrowed(set, change), batch, plan, writes)
          : void writes.push(narrowed(set, change));
      const set = complete(change.set);
      return needsStoredDefaults(state, set) ? withStoredDefaults(state, table, set).then(add) : add(set);
    };
    for (let start = 0; start < group.length; start += size) {
      // Rows that are not held must all be read before anything is awaited.
      const planning = plan(group.slice(start, start + size));
      if (planning) await planning;
    }
  }
  const sending =
    writes.length === 1 ? writes[0]!.send() : runTransaction(core, () => sendEach(writes), optionsOf(state));
  return written(this, statement, await sending);
}

function keyOf(table: TableNode, given: unknown): readonly string[] {
  const key = given === undefined ? (table.definition?.primaryKey ?? NONE) : [given].flat();
  if (key.length === 0) {
    throw new UsageError(
      `updateMany() needs the columns that find each row of "${table.name}": a primary key in its definition, or an option such as { key: 'id' }.`,
    );
  }
  return key.map((property) => {
    if (typeof property === 'string') return columnOf(table, property).property;
    throw new UsageError(
      `The key of updateMany() is a column's name or a list of them, but got ${kindOf(property)}.`,
    );
  });
}

/** The assignments of one statement, and how its query finds the rows. */
interface Change {
  readonly set: readonly AssignmentNode[];
  narrow(query: UpdateNode['rows']): UpdateNode['rows'];
}

type Build = (
  table: TableNode,
  rows: readonly Row[],
  key: readonly string[],
  properties: readonly string[],
  columnFor: StoredColumns,
) => Change;

function valuesOf(row: Row, properties: readonly string[]): Row {
  return Object.fromEntries(properties.map((property) => [property, row[property]]));
}

const oneRow: Build = (_table, [row], key, properties, columnFor) => {
  const found = key.map((property) => compareNode('=', columnFor(property), row![property]));
  return {
    set: assignments('updateMany', valuesOf(row!, properties), columnFor),
    narrow: (query) => revise(query, { pinned: [...query.pinned, ...found] }),
  };
};

const manyRows: Build = (table, rows, key, properties, columnFor) => {
  // A value that all rows share is bound once, and a plugin that checks values, such as a tenant's id, can see it.
  const shared = properties.filter((property) => rows.every((row) => row[property] === rows[0]![property]));
  const carried = [...key, ...properties.filter((property) => !shared.includes(property))].map(columnFor);
  const data = carried.map((column, index) => ({
    column,
    purpose: index < key.length ? ('compare' as const) : ('store' as const),
    values: rows.map((row) => row[column.property]),
  }));
  const columns = carried.map(({ type }, index) => ({
    name: `relset_${index}`,
    type: type && index < key.length ? { ...type, bound: true } : type,
  }));
  const source = subqueryNode(
    node({
      kind: 'values',
      columns,
      rows: NONE,
      data: { table: { schema: table.schema, name: table.name }, columns: data },
    }),
    GIVEN,
  );
  const given = (index: number): ColumnNode => columnOf(source, columns[index]!.name);
  const on = logicNode(
    'and',
    key.map((_, index) => compareNode('=', carried[index]!, expression(given(index)))),
  );
  const own = carried
    .slice(key.length)
    .map(({ property }, index) => [property, expression(given(key.length + index))]);
  return {
    set: assignments(
      'updateMany',
      { ...Object.fromEntries(own), ...valuesOf(rows[0]!, shared) } as Row,
      columnFor,
    ),
    narrow: (query) =>
      revise(query, {
        joins: list([...query.joins, node({ kind: 'join', type: 'inner', source, on, using: null })]),
      }),
  };
};
