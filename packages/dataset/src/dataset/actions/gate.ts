import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  type DeleteNode,
  type ExpressionNode,
  NODE,
  node,
  NONE,
  resolveDeferred,
  revise,
  type SelectNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import { changeState, type DatasetBase, derive, QUERY, STATE } from '../state.js';

// Every write to existing rows starts here. The scopes of rewrites are added later, and never count as a filter.

/** The value of a condition that tests nothing, as one made of empty pairs does. */
function constantOf(condition: ExpressionNode): boolean | undefined {
  if (condition.kind === 'not') {
    const inner = constantOf(condition.operand);
    return inner === undefined ? undefined : !inner;
  }
  if (condition.kind !== 'logic') return undefined;
  const decisive = condition.operator === 'or';
  const values = condition.items.map(constantOf);
  return values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
}

/** Whether a clause may turn out to be none. A delayed operand of a comparison cannot, unless it ends a range. */
function isUndecided(clause: ExpressionNode | null): boolean {
  switch (clause?.kind) {
    case 'not':
      return isUndecided(clause.operand);
    case 'logic':
      return clause.items.some(isUndecided);
    case 'compare':
      return clause.ifOpen !== undefined && isUndecided(clause.right);
    case 'match':
      return isUndecided(clause.right);
    default:
      return clause?.kind === 'delay' || clause?.kind === 'placeholder';
  }
}

function narrows({ where, pinned, limit }: SelectNode): boolean {
  if (limit && (limit.kind !== 'value' || limit.value !== null)) return true;
  return pinned.length > 0 || (where !== null && constantOf(where) !== true);
}

/** A delayed value is evaluated once, for the filter and the assignments together. */
function pass(
  call: string,
  dataset: DatasetBase,
  set: readonly AssignmentNode[],
): [DatasetBase, readonly AssignmentNode[]] {
  const { everyRow, conflict, overriding, bindings } = dataset[STATE];
  if (conflict || overriding)
    throw new UsageError(
      `${conflict ? 'onConflict' : 'overridingSystemValue'}() belongs to an insert, not to ${call}().`,
    );
  let rows = dataset[QUERY];
  if (isUndecided(rows.where) || isUndecided(rows.limit))
    ({ rows, set } = resolveDeferred(
      node({ kind: 'update', rows, set, returning: null }),
      bindings,
      dataset,
    ));
  if (everyRow || narrows(rows)) return [rows === dataset[QUERY] ? dataset : derive(dataset, rows), set];
  throw new UsageError(
    `${call}() has no filter, and would change every row. Add where(), or say everyRow() if you mean it.`,
  );
}

/** A dataset with its filter evaluated. It throws unless the user has filtered or limited it, or said `everyRow()`. */
export function throughGate(call: string, dataset: DatasetBase): DatasetBase {
  return changeState(pass(call, dataset, NONE)[0], { everyRow: true });
}

export function updateOf(dataset: DatasetBase, assignments: readonly AssignmentNode[]): UpdateNode {
  const [{ [NODE]: rows }, set] = pass('update', dataset, assignments);
  const { only, returning } = dataset[STATE];
  if (!only) return node({ kind: 'update', rows, set, returning });
  // Inside the query, the condition would change which rows the limit picks.
  if (rows.limit || rows.offset) return node({ kind: 'update', rows, set, only, returning });
  return node({ kind: 'update', rows: revise(rows, { pinned: [...rows.pinned, only] }), set, returning });
}

export function deleteOf(dataset: DatasetBase): DeleteNode {
  const [{ [NODE]: rows }] = pass('delete', dataset, NONE);
  return node({ kind: 'delete', rows, returning: dataset[STATE].returning });
}
