import {
  type ExpressionNode,
  isBytes,
  isDeferred,
  type Node,
  revise,
  type SelectNode,
  someNode,
  walk,
} from '@relset/sql-ast/plugin';
import { chosenServerOf, withChosenServer } from '../database/chosen-servers.js';
import { isQuery, isTest } from './shape.js';
import { Entries } from './store.js';

const BYTES_A_NODE = 150;

/** A node or a list on the way to a condition, and which of its members lead there. */
interface Copy {
  readonly fields: object;
  readonly server: string | undefined;
  /** For each such member, its place among the conditions and the earlier copies. */
  readonly members: readonly (readonly [name: string, place: number])[];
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

/** The single conditions in a tree of AND, OR and NOT. */
function partsOf(condition: ExpressionNode | null): ExpressionNode[] {
  if (condition?.kind === 'logic') return condition.items.flatMap(partsOf);
  return condition?.kind === 'not' ? partsOf(condition.operand) : condition ? [condition] : [];
}

function conditionsOf({ where, pinned, joins }: SelectNode): ExpressionNode[] {
  return [where, ...pinned, ...joins.map(({ on }) => on)].flatMap(partsOf);
}

/**
 * Whether a query has each of these conditions, and only in WHERE or ON. A caller may use one node in the select list
 * as well, where its value is part of the shape, and must stay when the next caller's condition has another.
 */
export function onlyFiltersBy(query: SelectNode, given: readonly ExpressionNode[]): boolean {
  const wanted = new Set<Node>(given);
  let elsewhere = 0;
  walk(query, (node) => {
    if (wanted.has(node)) elsewhere++;
    if (node.kind === 'select') elsewhere -= conditionsOf(node).filter((part) => wanted.has(part)).length;
  });
  return elsewhere === 0;
}

/** Whether a query has each of these conditions, and no copy of one, whose values would stay behind. */
export function holdsWhole(query: SelectNode, given: readonly ExpressionNode[]): boolean {
  const varies = (node: Node): boolean => node.kind === 'value' || node.kind === 'custom' || isDeferred(node);
  const varying = new Set<Node>();
  for (const condition of given) walk(condition, (node) => void (varies(node) && varying.add(node)));
  const [wanted, missing] = [new Set<Node>(given), new Set<Node>(given)];
  let strays = false;
  walk(query, (node) => {
    missing.delete(node);
    strays ||= !wanted.has(node) && varying.has(node);
    return !wanted.has(node);
  });
  return !strays && missing.size === 0;
}

/** A query in which other conditions can take the places of some. */
export class Template {
  /** The conditions that the query has of its own, with a delayed value or a placeholder. They follow the given ones. */
  readonly #own: readonly ExpressionNode[];
  /** Whether it has a delayed value or a placeholder, and whether one stands outside the conditions. */
  readonly defers: boolean;
  readonly defersElsewhere: boolean;
  readonly bytes: number;
  /** Its compiled plans, by what the rewrites depend on. */
  readonly plans = new Entries();
  readonly #copies: Copy[] = [];

  constructor(
    private readonly query: SelectNode,
    given: readonly ExpressionNode[],
  ) {
    const all = new Set<Node>(given);
    let elsewhere = false;
    walk(query, (node) => {
      if (all.has(node)) return false;
      elsewhere ||= isDeferred(node);
      const parts =
        node.kind === 'select' ? conditionsOf(node) : node.kind === 'scope' ? partsOf(node.condition) : [];
      for (const part of parts) {
        if ((isTest(part) || part.kind === 'delay') && someNode(part, isDeferred) && !someNode(part, isQuery))
          all.add(part);
      }
      return true;
    });
    this.#own = [...all].slice(given.length) as ExpressionNode[];
    this.defers = someNode(query, isDeferred);
    this.defersElsewhere = elsewhere;
    this.bytes = bytesIn(query);
    this.#place(query, new Map([...all].map((condition, index) => [condition, index])), all.size);
  }

  /** All its conditions: these given ones, and then its own. */
  withOwn(given: readonly ExpressionNode[]): readonly ExpressionNode[] {
    return this.#own.length > 0 ? [...given, ...this.#own] : given;
  }

  /** The query with these conditions: the given ones, and then its own. */
  fill(conditions: readonly ExpressionNode[]): SelectNode {
    const copies = this.#copies;
    if (copies.length === 0) return this.query;
    const made: object[] = conditions.slice();
    for (let i = 0; i < copies.length; i++) {
      const { fields, server, members } = copies[i]!;
      // Spreading a select is slow, and nearly every copy is of one.
      const isSelect = (fields as Node).kind === 'select';
      const copy = (isSelect ? {} : Array.isArray(fields) ? fields.slice() : { ...fields }) as Record<
        string,
        unknown
      >;
      for (let m = 0; m < members.length; m++) copy[members[m]![0]] = made[members[m]![1]];
      made.push(
        withChosenServer(
          isSelect ? revise(fields as SelectNode, copy) : (Object.freeze(copy) as unknown as Node),
          server,
        ),
      );
    }
    return made[made.length - 1] as SelectNode;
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
    const fields = isList ? [...value] : value;
    const server = chosenServerOf(value as Node);
    const place = members.length > 0 ? first + this.#copies.push({ fields, server, members }) - 1 : undefined;
    places.set(value, place);
    return place;
  }
}
