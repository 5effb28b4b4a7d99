import { deeper } from './depth.js';
import type { Node } from './statement-nodes.js';

function isLeaf(node: Node): boolean {
  return node.kind === 'column' || node.kind === 'value' || node.kind === 'data';
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

/** Visits every node of a tree, parents first. Where `visit` returns false, that node's children are skipped. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const step = (value: unknown, depth: number): void => {
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) step(value[i], depth);
    } else if (isNode(value) && visit(value) !== false && !isLeaf(value)) {
      const next = deeper(depth);
      for (const key in value) step(value[key as keyof Node], next);
    }
  };
  step(root, 0);
}

/** Whether a tree has a node that passes a test. */
export function someNode(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

/**
 * Rewrites a tree. `change` gets each node, parents first, with `descend`, which rewrites a node's children.
 * Whatever does not change is shared with the original.
 *
 * @example transform(statement, (node, descend) => (node.kind === 'table' ? renamed(node) : descend(node)))
 */
export function transform<N extends Node>(
  root: N,
  change: (node: Node, descend: <M extends Node>(node: M) => M) => Node,
): N {
  let depth = 0;
  const step = (value: unknown): unknown => {
    if (!Array.isArray(value)) return isNode(value) ? change(value, descend) : value;
    const items = value.map(step);
    return items.every((item, index) => item === value[index]) ? value : Object.freeze(items);
  };
  const descend = <M extends Node>(parent: M): M => {
    if (isLeaf(parent)) return parent;
    depth = deeper(depth);
    let copy: M | undefined;
    for (const key in parent) {
      const child = step(parent[key]) as M[typeof key];
      if (child !== parent[key]) (copy ??= { ...parent })[key] = child;
    }
    depth--;
    return copy ? Object.freeze(copy) : parent;
  };
  return change(root, descend) as N;
}
