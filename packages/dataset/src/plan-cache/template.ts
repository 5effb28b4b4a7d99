import { type ExpressionNode, isBytes, type Node, type SelectNode, walk } from '@relset/sql-ast/plugin';
import { chosenServerOf, withChosenServer } from '../database/chosen-servers.js';
import { isQuery, isTest } from './shape.js';

const BYTES_A_NODE = 150;

/** A node or a list on the way to a condition, and which of its members lead there. */
interface Copy {
  readonly fields: object;
  readonly server: string | undefined;
  /** For each such member, its place among the conditions and the earlier copies. */
  readonly members: readonly (readonly [name: string, place: number])[];
}

function isDeferred({ kind }: Node): boolean {
  return kind === 'delay' || kind === 'placeholder';
}

/** Whether a node is part of what differs from call to call. */
function varies(node: Node): boolean {
  return node.kind === 'value' || node.kind === 'custom' || isDeferred(node);
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

/** About how many bytes a value keeps alive. It stops counting at a size that no cache keeps. */
export function bytesOf(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 16 + 2 * value.length;
  if (typeof value !== 'object' || value === null) return 16;
  if (isBytes(value)) return 100 + value.byteLength;
  const members = Array.isArray(value) ? (value as unknown[]) : Object.values(value);
  if (depth > 4 || members.length > 10_000) return Infinity;
  return members.reduce((sum: number, member) => sum + bytesOf(member, depth + 1), 50);
}

export function bytesIn(root: Node): number {
  let bytes = 0;
  walk(root, (node) => void (bytes += BYTES_A_NODE + (node.kind === 'value' ? bytesOf(node.value) : 0)));
  return bytes;
}

/** A query in which other conditions can take the places of some. */
export class Template {
  /** The conditions that the query has of its own, with a delayed value or a placeholder. They follow the given ones. */
  readonly own: ExpressionNode[] = [];
  /** Whether a condition has a delayed value or a placeholder. */
  readonly defers: boolean;
  /** Whether one of those stands outside the conditions. */
  defersElsewhere = false;
  /** False if a given condition is gone, or one of its values also stands elsewhere, where it would stay behind. */
  readonly isSound: boolean;
  readonly bytes: number;
  readonly #copies: Copy[] = [];

  constructor(
    private readonly query: SelectNode,
    given: readonly ExpressionNode[],
  ) {
    const varying = new Set<Node>();
    for (const condition of given) walk(condition, (node) => void (varies(node) && varying.add(node)));
    const missing = new Set<Node>(given);
    let strays = false;
    walk(query, (node) => {
      if (missing.delete(node) || given.includes(node as ExpressionNode)) return false;
      strays ||= varying.has(node);
      if (node.kind === 'select') this.#findOwn(node, given);
      else if (node.kind === 'scope') this.#addOwn(node.condition, given);
      return true;
    });
    this.isSound = !strays && missing.size === 0;
    const conditions = [...given, ...this.own];
    this.defers = conditions.some((condition) => contains(condition, isDeferred));
    walk(query, (node) => {
      this.defersElsewhere ||= isDeferred(node) && !conditions.includes(node as ExpressionNode);
      return !conditions.includes(node as ExpressionNode);
    });
    this.bytes = bytesIn(query);
    this.#place(query, new Map(conditions.map((condition, index) => [condition, index])), conditions.length);
  }

  /** The query with these conditions: the given ones, and then its own. */
  fill(conditions: readonly ExpressionNode[]): SelectNode {
    const copies = this.#copies;
    if (copies.length === 0) return this.query;
    const made: object[] = conditions.slice();
    for (let i = 0; i < copies.length; i++) {
      const { fields, server, members } = copies[i]!;
      const copy = (Array.isArray(fields) ? fields.slice() : { ...fields }) as Record<string, unknown>;
      for (let m = 0; m < members.length; m++) copy[members[m]![0]] = made[members[m]![1]];
      made.push(withChosenServer(Object.freeze(copy) as unknown as Node, server));
    }
    return made[made.length - 1] as SelectNode;
  }

  #findOwn({ where, pinned, joins }: SelectNode, given: readonly ExpressionNode[]): void {
    for (const condition of [where, ...pinned, ...joins.map(({ on }) => on)]) this.#addOwn(condition, given);
  }

  #addOwn(condition: ExpressionNode | null, given: readonly ExpressionNode[]): void {
    if (!condition || given.includes(condition) || this.own.includes(condition)) return;
    if (condition.kind === 'logic') for (const item of condition.items) this.#addOwn(item, given);
    else if (isTest(condition) || condition.kind === 'delay') {
      if (contains(condition, isDeferred) && !contains(condition, isQuery)) this.own.push(condition);
    }
  }

  /** The place of a value's copy, if it needs one. What stands twice in the query has one copy. */
  #place(value: unknown, places: Map<unknown, number | undefined>, first: number): number | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    if (places.has(value)) return places.get(value);
    const isList = Array.isArray(value);
    if (!isList && (!('kind' in value) || value.kind === 'column' || value.kind === 'value'))
      return undefined;
    const members = Object.entries(value).flatMap(([name, member]) => {
      const place = this.#place(member, places, first);
      return place === undefined ? [] : [[name, place] as const];
    });
    const fields = isList ? [...value] : { ...value };
    const server = chosenServerOf(value as Node);
    const place = members.length > 0 ? first + this.#copies.push({ fields, server, members }) - 1 : undefined;
    places.set(value, place);
    return place;
  }
}
