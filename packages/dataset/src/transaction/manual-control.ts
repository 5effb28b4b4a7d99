import { UsageError } from '@relset/sql-ast';
import { type Classification, classify, requireFeature, shared, verbOf } from '@relset/sql-ast/plugin';
import type { Query, Result } from '../adapter/contract.js';
import type { Frame } from './frame.js';

type Control = Classification['control'][number];

const ORDINARY = new Set(['select', 'insert', 'update', 'delete', 'with']);
/** The savepoints of nested transactions and of `withRollback`. */
const RESERVED = /^relset_(\d+|statement)$/;

/** The savepoints that the user's SQL has made in each frame, the innermost last. They end with the frame. */
const savepoints = shared('relset.savepoints', () => new WeakMap<Frame, readonly string[]>());

/**
 * Sends a query in its frame's turn, unless it has transaction control that would end the frame's transaction or
 * reach outside the frame. Savepoints that the user makes and ends within one frame do neither.
 */
export function withControlChecked(frame: Frame, query: Query, send: () => Promise<Result>): Promise<Result> {
  if (frame.kind === 'connection') return send();
  const { dialect } = frame.session.group.primary;
  // Only a script has a second statement, and a bulk insert is too long to read for nothing.
  if (!query.script && ORDINARY.has(verbOf(query.text, dialect))) return send();
  const { control, effect, commits } = classify(query.text, dialect);
  // Where DDL commits at once, it would commit the transaction's work too.
  if (dialect.syntax.commitsImplicitly ? commits && control.length === 0 : effect === 'schema')
    requireFeature(dialect, 'transactional DDL');
  if (control.length === 0) return send();
  const open = [...(savepoints.get(frame) ?? [])];
  for (const step of control) {
    if (follow(open, step)) continue;
    const error = refusal(step);
    // Whoever catches this must not go on to commit the work that was to be undone.
    if (!frame.options.sandbox && (step.action === 'rollback' || step.action === 'rollback to'))
      frame.failure ??= { error };
    throw error;
  }
  return send().then((result) => {
    // In withRollback each statement has a savepoint around it, whose release takes the user's along.
    if (!frame.options.sandbox) savepoints.set(frame, open);
    return result;
  });
}

/** Applies a step to the open savepoints. Gives false if it is not allowed. */
function follow(open: string[], { action, name }: Control): boolean {
  if (name === undefined || RESERVED.test(name)) return false;
  const at = action === 'savepoint' ? open.push(name) - 1 : open.lastIndexOf(name);
  if (at >= 0) open.length = action === 'release' ? at : at + 1;
  return at >= 0;
}

function refusal({ action, name }: Control): UsageError {
  const subject = `${action.toUpperCase()}${name === undefined ? '' : ` "${name}"`} was refused, and nothing was sent`;
  if (name !== undefined) {
    const reason = RESERVED.test(name)
      ? 'that name belongs to Relset'
      : 'no such savepoint is open at this level of the transaction';
    return new UsageError(`${subject}: ${reason}. Use a nested db.transaction(), which is a savepoint.`);
  }
  const ends = action === 'commit' || action === 'rollback' || action === 'prepare transaction';
  return new UsageError(
    `${subject}: ${ends ? 'it would have ended the transaction' : 'it cannot run inside a transaction'}. ` +
      'Leave BEGIN, COMMIT and ROLLBACK to transaction(), or run this SQL outside one.',
  );
}
