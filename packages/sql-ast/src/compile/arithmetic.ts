import type { Term } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { calendarNode, parseDuration } from '../nodes/durations.js';
import { node } from '../nodes/build.js';
import type { BinaryNode, ExpressionNode, UnaryNode, ValueNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { type Application, apply, isPlainValue, OPERATIONS } from '../nodes/operations.js';
import {
  inUsualForm,
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  isWhole,
  type ValueType,
  valueTypes,
} from '../values/value-type.js';
import { renderCalendar } from './calendar.js';
import type { Compiler } from './compiler.js';
import { checkApplication, handedOver, termAs } from './conversions.js';
import { renderAlone, renderBeside } from './values.js';

export function renderBinary(c: Compiler, binary: BinaryNode): string {
  const { operator, left, right } = binary;
  const application = apply(OPERATIONS[operator], [left, right], (side) => c.typeOf(side));
  checkApplication(c, application, left);
  if (operator === '||') return renderConcat(c, binary, application);
  const { types, result, signature } = application;
  if (types.some(isTemporal) && !signature!.needs) return renderDates(c, binary, application);
  if (!isNumeric(result)) {
    return c.dialect.arithmetic(
      c,
      operator,
      asWritten(c, left, types[0]),
      asWritten(c, right, types[1]),
      undefined,
    );
  }
  if (
    (operator === '<<' || operator === '>>') &&
    right.kind === 'value' &&
    !(Number(right.value) >= 0 && Number(right.value) < 64)
  )
    throw new UsageError(`${application.operation}() takes 0 to 63 bits.`);
  return c.dialect.arithmetic(
    c,
    operator,
    asNumber(c, left, types[0]!, result!),
    asNumber(c, right, types[1]!, result!),
    result,
  );
}

export function renderUnary(c: Compiler, { operator, operand }: UnaryNode): string {
  const application = apply(operator === '-' ? 'negate' : 'bitNot', [operand], (side) => c.typeOf(side));
  checkApplication(c, application, operand);
  const { types, result } = application;
  if (!isNumeric(result)) return `${operator} ${c.operand(operand)}`;
  return c.dialect.arithmetic(c, operator, undefined, asNumber(c, operand, types[0]!, result!), result);
}

/** An operand in the type that the signature gave it, or in that of the result where it is no whole number. */
function asNumber(c: Compiler, operand: ExpressionNode, own: ValueType, result: ValueType): Term {
  const type =
    isWhole(own) || own.family === result.family ? own : valueTypes[result.family as 'real' | 'decimal'];
  if (!isPlainValue(operand)) return termAs(c, operand, type);
  // The dialect states the type of the parameter, since that depends on the operator.
  const text = (): string =>
    c.inline && typeof operand.value === 'number'
      ? c.dialect.literal(operand.value)
      : bound(c, operand, type);
  return { sql: text, type, node: operand };
}

function bound(c: Compiler, operand: ValueNode, type: ValueType): string {
  return renderBeside(c, operand, type, 'template');
}

/** An operand of an operator that only the database knows. */
function asWritten(c: Compiler, operand: ExpressionNode, type: ValueType | undefined): Term {
  if (!isPlainValue(operand)) return { sql: () => c.operand(handedOver(c, operand)), type, node: operand };
  const stated =
    operand.value === null || (typeof operand.value === 'string' && !isText(type)) ? type : undefined;
  return { sql: () => renderAlone(c, operand, stated), type, node: operand };
}

/** The short ways to write date arithmetic: a number of days, an interval as text, and one date minus another. */
function renderDates(
  c: Compiler,
  { operator, left, right }: BinaryNode,
  { types, sorts }: Application,
): string {
  const operation = operator === '+' ? 'plus' : 'minus';
  if (sorts[1] === 'duration') {
    const { units, args } = parseDuration((right as ValueNode).value as string)!;
    return renderCalendar(c, calendarNode(operation, left, units, args));
  }
  if (isWhole(types[0])) return renderCalendar(c, calendarNode(operation, right, ['day'], [left]));
  if (isWhole(types[1])) return renderCalendar(c, calendarNode(operation, left, ['day'], [right]));
  const [later, earlier] = [left, right].map((side) =>
    isPlainValue(side) ? node({ ...side, type: valueTypes.date }) : side,
  );
  return c.render(
    node({
      kind: 'cast',
      operand: calendarNode('diff', later!, ['day'], [earlier!]),
      type: valueTypes.bigint,
    }),
  );
}

function renderConcat(
  c: Compiler,
  { left, right }: BinaryNode,
  { types, result, signature }: Application,
): string {
  const side = (self: ExpressionNode, other: ExpressionNode, own: ValueType | undefined): string => {
    if (isPlainValue(self))
      return other.kind === 'value'
        ? c.operand(self)
        : renderBeside(c, self, result, 'compare', labelOf(other));
    if (isOpaque(own) || signature!.needs) return c.operand(handedOver(c, self));
    return termAs(c, self, isText(result) ? result : inUsualForm(own!)).sql();
  };
  return c.dialect.binary(
    '||',
    () => side(left, right, types[0]),
    () => side(right, left, types[1]),
    result,
  );
}
