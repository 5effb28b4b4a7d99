import { type Expression, UnsupportedError } from '@relset/sql-ast';
import {
  customExpression,
  type CustomNode,
  type ExpressionNode,
  type Renderer,
  toNode,
  type ValueType,
} from '@relset/sql-ast/plugin';

/** An expression that another database refuses by name. Its value is `never`, so that it fits any signature. */
export function postgresOnly(
  feature: string,
  children: readonly ExpressionNode[],
  type: ValueType | undefined,
  render: CustomNode['render'],
): Expression<never, never> {
  return customExpression(feature, children, type, (renderer, nodes) => {
    if (renderer.dialect.name !== 'postgres') throw new UnsupportedError(feature, renderer.dialect.title);
    return render(renderer, nodes);
  });
}

/** Makes the expressions of one family of operators on one subject. */
export interface Maker {
  /** An expression of the subject alone. */
  unary(type: ValueType | undefined, write: (subject: string) => string): Expression<never, never>;
  /** An expression of the subject and one operand, which `operand` renders. */
  binary(
    type: ValueType | undefined,
    other: unknown,
    operand: RenderOperand,
    write: (subject: string, other: string) => string,
  ): Expression<never, never>;
  infix(
    type: ValueType | undefined,
    operator: string,
    other: unknown,
    operand: RenderOperand,
  ): Expression<never, never>;
}

/** Renders an operand, given the type of the subject beside it. */
export type RenderOperand = (
  renderer: Renderer,
  operand: ExpressionNode,
  subject: ValueType | undefined,
) => string;

/** A plain value is encoded as the subject is, and takes its database type from the operator. */
export const alike: RenderOperand = (renderer, operand, subject) => renderer.operand(operand, subject);

export function encodedAs(type: ValueType): RenderOperand {
  return (renderer, operand) => renderer.operand(operand, type);
}

export function maker(feature: string, subject: ExpressionNode): Maker {
  const binary: Maker['binary'] = (type, other, operand, write) =>
    postgresOnly(feature, [subject, toNode(other, subject)], type, (renderer, [left, right]) =>
      write(renderer.operand(left!), operand(renderer, right!, renderer.typeOf(left!))),
    );
  return {
    unary: (type, write) =>
      postgresOnly(feature, [subject], type, (renderer, [only]) => write(renderer.operand(only!))),
    binary,
    infix: (type, operator, other, operand) =>
      binary(type, other, operand, (left, right) => `${left} ${operator} ${right}`),
  };
}
