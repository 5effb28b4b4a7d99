import type { AnyDataset } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import type { Request } from '../contract.js';
import { refinement } from '../loading/specs.js';
import { ignoringJoin } from '../sql/target-methods.js';
import type { Branch } from './branches.js';

function hasJoinOptions({ join, branches }: Branch): boolean {
  return Object.keys(join).length > 0 || branches.some(hasJoinOptions);
}

/**
 * How a branch was asked for, in a form that `eager` can repeat after a change. `partial` says that the statement
 * filters or orders by columns of the graph.
 */
export function requestFor(branch: Branch, leader: AnyDataset, partial: boolean): Request {
  const { association, join, specs, branches } = branch;
  const joinedOn = join.on && (join.replace ? 'other' : 'more');
  const declaredOnly = specs.every((spec) => typeof spec !== 'function') && !branches.some(hasJoinOptions);
  if (declaredOnly || !hasJoinOptions(branch)) return { specs, leader, partial, joinedOn };
  // The options of the joins below count only in a graph.
  const asGraph = refinement({ ...association, options: {} }, specs, 'eagerGraph');
  return { specs: [(dataset: UntypedDataset) => asGraph(ignoringJoin(dataset))], leader, partial, joinedOn };
}
