import type { Dialect } from '../dialects/dialect.js';
import type { ExpressionNode } from '../nodes/expression-nodes.js';
import type { DriverValue, ValueType } from '../values/value-type.js';

/** Turns nodes into SQL text. Calls bind values as they go, so they must follow the order of the text. */
export interface Renderer {
  readonly dialect: Dialect;
  /** Whether values are being written as literals, as DDL needs them. */
  readonly inline: boolean;
  /** The SQL of a node. A plain value is encoded as `type`, and takes its database type from its place. */
  render(node: ExpressionNode, type?: ValueType): string;
  /** As `render`, in parentheses where an operator beside it could bind more tightly. */
  operand(node: ExpressionNode, type?: ValueType): string;
  /** A quoted name. */
  identifier(name: string): string;
  /** The parameter for a value that is already encoded. */
  bind(value: DriverValue): string;
  /** The type of a node here, or undefined where only the database knows it. */
  typeOf(node: ExpressionNode): ValueType | undefined;
}

/** What a dialect needs to know of the place for which it writes. */
export interface Context extends Renderer {
  /** In a check, an index or a generated column. Its SQL must stay the same, since ON CONFLICT finds an index by it. */
  readonly inDefinition: boolean;
  /** Whether a result must keep the database type of its operands, as in DDL and in a recursive CTE. */
  readonly keepsTypes: boolean;
  /** Whether a node is a column of a subquery that gives it in the dialect's normal form. */
  isNormal(node: ExpressionNode): boolean;
  /**
   * The `nativeType` of the table's column that a node stands for. It is undefined at first. A database then asks its
   * catalogue, and compiles the statement again if the column has one.
   */
  nativeTypeOf(node: ExpressionNode): string | undefined;
  /** The text that was written last, to be used once more. Its values are bound again. */
  repeat(text: string): string;
}
