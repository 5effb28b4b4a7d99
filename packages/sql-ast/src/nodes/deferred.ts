import { UsageError } from '../errors.js';
import { NODE } from '../marks.js';
import { didYouMean } from '../messages.js';
import { DROPPED, FALSE, logicNode, TRUE } from './build.js';
import { deeper } from './depth.js';
import type { DelayNode, PlaceholderNode } from './expression-nodes.js';
import { inNode, matchNode, nodeOf, toNode } from './from-value.js';
import { invertNode } from './invert.js';
import type { Node } from './statement-nodes.js';
import { transform } from './transform.js';

/** The values of placeholders, by name. */
export type Bindings = Readonly<Record<string, unknown>>;

export function isDeferred(node: Node | null): node is DelayNode | PlaceholderNode {
  return node?.kind === 'delay' || node?.kind === 'placeholder';
}

/** Replaces each delayed value and placeholder by what it stands for now, as if that had been written there. */
export function resolveDeferred<N extends Node>(root: N, bindings?: Bindings, dataset?: unknown): N {
  return new DeferredValues(bindings, dataset).resolve(root);
}

/** The delayed values and placeholders of one statement. One that stands in several places has one value. */
export class DeferredValues {
  #evaluated: Map<DelayNode['evaluate'], unknown> | undefined;

  constructor(
    private readonly bindings: Bindings = {},
    private readonly dataset?: unknown,
  ) {}

  /** As `resolveDeferred`, for one part of the statement. */
  resolve<N extends Node>(root: N): N {
    const top = this.#replaced(root);
    // Most conditions of a prepared statement end here, and need no walk.
    if (top.kind === 'compare' && top.left.kind === 'column' && top.right.kind === 'value') return top as N;
    return transform(top, (node, descend) => withoutDropped(descend(this.#replaced(node)))) as N;
  }

  #replaced(original: Node): Node {
    let node = original;
    for (let next = this.#next(node), depth = 0; next; next = this.#next(node), depth = deeper(depth))
      node = next;
    return node;
  }

  #next(node: Node): Node | undefined {
    if (isDeferred(node)) return toNode(this.#valueOf(node));
    if (
      node.kind === 'compare' &&
      node.ifOpen !== undefined &&
      isDeferred(node.right) &&
      this.#valueOf(node.right) === null
    )
      return node.ifOpen ? TRUE : FALSE;
    if (node.kind === 'in' && isDeferred(node.right))
      return inNode(node.left, this.#valueOf(node.right), node.negated);
    if (node.kind === 'match' && isDeferred(node.right)) {
      const value = this.#valueOf(node.right, node.optional);
      const condition = node.optional && value === undefined ? DROPPED : matchNode(node.left, value);
      return node.negated ? invertNode(condition) : condition;
    }
    return undefined;
  }

  #valueOf(node: DelayNode | PlaceholderNode, optional = false): unknown {
    if (node.kind === 'placeholder') return boundValue(node.name, this.bindings, optional);
    const { evaluate, rewrite } = node;
    const evaluated = (this.#evaluated ??= new Map<DelayNode['evaluate'], unknown>());
    if (!evaluated.has(evaluate)) evaluated.set(evaluate, evaluate(this.dataset));
    const value = evaluated.get(evaluate);
    return rewrite && nodeOf(value) ? { [NODE]: rewrite(toNode(value)) } : value;
  }
}

/** A condition that is dropped only now leaves the one around it just as if it had been dropped at once. */
function withoutDropped(node: Node): Node {
  if (node.kind === 'logic' && node.items.includes(DROPPED)) return logicNode(node.operator, node.items);
  return node.kind === 'not' && node.operand === DROPPED ? DROPPED : node;
}

function boundValue(name: string, bindings: Bindings, optional: boolean): unknown {
  const value = Object.hasOwn(bindings, name) ? bindings[name] : undefined;
  if (value !== undefined || optional) return value;
  const others = Object.keys(bindings).filter((key) => key !== name);
  throw new UsageError(
    `The placeholder "${name}" has no value. Pass one to the statement that prepare() gives.${didYouMean(name, others)}`,
  );
}
