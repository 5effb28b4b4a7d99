import { UsageError } from '@relset/sql-ast';
import { type Node, shared, type StatementNode, walk } from '@relset/sql-ast/plugin';
import type { Group } from './servers.js';

/** The servers that datasets had chosen when they became part of another query. Copies of other versions share the key. */
const chosen = shared('relset.homes', () => new WeakMap<Node, string>());

/** A copy of a node that remembers its dataset's server. */
export function withChosenServer<N extends Node>(original: N, server: string | undefined): N {
  if (server === undefined) return original;
  const copy = Object.freeze({ ...original }) as N;
  chosen.set(copy, server);
  return copy;
}

export function chosenServerOf(node: Node): string | undefined {
  return chosen.get(node);
}

/** A statement runs on one shard, so a part that belongs to another would read the wrong rows. */
export function checkChosenServers(
  core: { group(server?: string): Group },
  statement: StatementNode,
  server: string | undefined,
): void {
  const group = core.group(server);
  walk(statement, (node) => {
    const own = chosen.get(node);
    if (own === undefined || core.group(own) === group) return;
    throw new UsageError(
      `A part of this statement belongs to the server "${own}", but the statement runs on "${group.name}". ` +
        'Run one query on each server.',
    );
  });
}
