import type { Renderer } from '../compile/renderer.js';
import type { TableDefinition } from '../table/definition.js';
import type { ValueType } from '../values/value-type.js';
import type { QueryNode, SourceNode } from './statement-nodes.js';

/** A column whose source is known. `table` is the source's alias; `name` is the column's name in the database. */
export interface ColumnNode {
  readonly kind: 'column';
  readonly table: string;
  readonly property: string;
  readonly name: string;
  readonly type: ValueType | undefined;
  readonly owner?: TableDefinition | undefined;
}

/** A column by its property name, looked up among the sources in scope when the statement is compiled. */
export interface NameNode {
  readonly kind: 'name';
  readonly table: string | undefined;
  readonly property: string;
  /** Set where only the query's own sources can be meant, and never those of a query around it. */
  readonly own?: boolean | undefined;
}

/** A quoted name of anything, with its qualifiers. */
export interface IdentifierNode {
  readonly kind: 'identifier';
  readonly names: readonly string[];
}

/** A bound value. Without a type of its own, it takes that of the column which it meets. */
export interface ValueNode {
  readonly kind: 'value';
  readonly value: unknown;
  readonly type?: ValueType | undefined;
}

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'is distinct from' | 'is not distinct from';

export interface CompareNode {
  readonly kind: 'compare';
  readonly operator: Comparison;
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
  /** For an end of a range that is not known yet: the truth value if it turns out to be open. */
  readonly ifOpen?: boolean | undefined;
}

export interface IsNode {
  readonly kind: 'is';
  readonly left: ExpressionNode;
  readonly value: boolean | null;
  readonly negated: boolean;
}

/** IN. `right` is an array value, a row of expressions, a query or a template. */
export interface InNode {
  readonly kind: 'in';
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
  readonly negated: boolean;
}

/** A column/value pair whose meaning is not known yet: an array, a delayed value or a placeholder. */
export interface MatchNode {
  readonly kind: 'match';
  readonly left: ExpressionNode;
  readonly right: ValueNode | DelayNode | PlaceholderNode;
  readonly negated: boolean;
  /** Whether the condition is dropped if the deferred value turns out to be undefined. */
  readonly optional?: boolean | undefined;
}

export interface BetweenNode {
  readonly kind: 'between';
  readonly left: ExpressionNode;
  readonly low: ExpressionNode;
  readonly high: ExpressionNode;
  readonly negated: boolean;
}

export interface PatternNode {
  readonly kind: 'pattern';
  readonly operator: 'like' | 'ilike' | 'regexp';
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
  readonly negated: boolean;
}

/** AND or OR of any number of conditions. With none it is true (AND) or false (OR). */
export interface LogicNode {
  readonly kind: 'logic';
  readonly operator: 'and' | 'or';
  readonly items: readonly ExpressionNode[];
}

export interface NotNode {
  readonly kind: 'not';
  readonly operand: ExpressionNode;
}

export interface ExistsNode {
  readonly kind: 'exists';
  readonly query: ExpressionNode;
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | 'xor' | '<<' | '>>' | '||';

export interface BinaryNode {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
}

export interface UnaryNode {
  readonly kind: 'unary';
  readonly operator: '-' | '~';
  readonly operand: ExpressionNode;
}

/** Date arithmetic, in UTC. `diff` has the earlier value as its argument, and `plus` an amount for each unit. */
export interface CalendarNode {
  readonly kind: 'calendar';
  readonly operation: 'plus' | 'minus' | 'diff' | 'startOf' | 'extract';
  readonly operand: ExpressionNode;
  /** Checked names of units, in the singular, or of a field. */
  readonly units: readonly string[];
  readonly args: readonly ExpressionNode[];
}

export interface CaseNode {
  readonly kind: 'case';
  readonly conditions: readonly ExpressionNode[];
  /** One for each condition, and then the ELSE. */
  readonly results: readonly ExpressionNode[];
}

/** `cast` converts in SQL; `typed` only says which codec applies. */
export interface TypeNode {
  readonly kind: 'cast' | 'typed';
  readonly operand: ExpressionNode;
  readonly type: ValueType;
}

export interface CollateNode {
  readonly kind: 'collate';
  readonly operand: ExpressionNode;
  readonly collation: string;
}

export interface CallNode {
  readonly kind: 'call';
  readonly name: string;
  /** null stands for `*`. */
  readonly args: readonly ExpressionNode[] | null;
  /** The result's type, or the rule that finds it from the arguments. */
  readonly returns?: ValueType | 'common' | 'first' | 'average' | undefined;
  readonly distinct?: boolean | undefined;
  readonly order?: readonly OrderNode[] | undefined;
  readonly filter?: ExpressionNode | undefined;
  readonly over?: WindowNode | undefined;
}

export interface WindowNode {
  readonly kind: 'window';
  readonly partition: readonly ExpressionNode[];
  readonly order: readonly OrderNode[];
  /** Made from checked keywords and numbers only. */
  readonly frame: string | undefined;
}

export interface SubscriptNode {
  readonly kind: 'subscript';
  readonly operand: ExpressionNode;
  readonly key: string | number;
}

/** A row value, or ROLLUP or CUBE in a GROUP BY. */
export interface ListNode {
  readonly kind: 'row' | 'rollup' | 'cube';
  readonly items: readonly ExpressionNode[];
}

export interface NowNode {
  readonly kind: 'now';
}

/** SQL text with nodes between its parts. As a statement, it may declare the tables that it touches. */
export interface RawNode {
  readonly kind: 'raw';
  readonly parts: readonly string[];
  readonly items: readonly (ExpressionNode | OrderNode | FromNode)[];
  readonly tables?: readonly { readonly schema: string | undefined; readonly name: string }[] | undefined;
}

/** A table or subquery in a template. */
export interface FromNode {
  readonly kind: 'from';
  readonly source: SourceNode;
}

export interface DelayNode {
  readonly kind: 'delay';
  /** Gets the dataset whose statement is compiled, if there is one. */
  readonly evaluate: (dataset?: unknown) => unknown;
  /** Rewrites the value, if it is an expression, as the tree round it was rewritten before it was known. */
  readonly rewrite?: ((value: ExpressionNode) => ExpressionNode) | undefined;
}

export interface PlaceholderNode {
  readonly kind: 'placeholder';
  readonly name: string;
}

/** A plugin's own kind of node. Rewrites reach its `children`, so `render` must use the ones that it is given. */
export interface CustomNode {
  readonly kind: 'custom';
  readonly name: string;
  readonly children: readonly ExpressionNode[];
  readonly type: ValueType | undefined;
  readonly render: (renderer: Renderer, children: readonly ExpressionNode[]) => string;
}

export interface OrderNode {
  readonly kind: 'order';
  readonly value: ExpressionNode;
  readonly descending: boolean;
  readonly nulls: 'first' | 'last' | undefined;
}

/** Any node that has a value. */
export type ExpressionNode =
  | ColumnNode
  | NameNode
  | IdentifierNode
  | ValueNode
  | CompareNode
  | IsNode
  | InNode
  | MatchNode
  | BetweenNode
  | PatternNode
  | LogicNode
  | NotNode
  | ExistsNode
  | BinaryNode
  | UnaryNode
  | CalendarNode
  | CaseNode
  | TypeNode
  | CollateNode
  | CallNode
  | SubscriptNode
  | ListNode
  | NowNode
  | DelayNode
  | PlaceholderNode
  | CustomNode
  | QueryNode;
