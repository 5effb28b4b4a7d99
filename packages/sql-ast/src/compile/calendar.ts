import type { Term } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { kindOf } from '../messages.js';
import { isDayUnit } from '../nodes/durations.js';
import type { CalendarNode, ExpressionNode } from '../nodes/expression-nodes.js';
import { applyCalendar, isPlainValue } from '../nodes/operations.js';
import { sortOf } from '../nodes/signatures.js';
import { inUsualForm, isNumeric, isWhole, type ValueType, valueTypes } from '../values/value-type.js';
import type { Compiler } from './compiler.js';
import { checkApplication, conversionOf, termAs } from './conversions.js';
import { renderAlone } from './values.js';

const CLOCK_FIELDS = ['hour', 'minute', 'second', 'millisecond', 'epoch'];

export function renderCalendar(c: Compiler, call: CalendarNode): string {
  const { operation, operand, units, args } = call;
  const application = applyCalendar(call, (side) => c.typeOf(side));
  checkApplication(c, application, operand);
  const [type, earlier] = application.types as [ValueType, ValueType?];
  for (const unit of units) checkFits(operation, unit, type);
  return c.dialect.calendar(c, {
    operation,
    units,
    operand: momentOf(c, operand, type),
    args: args.map((arg, index) => (earlier ? momentOf(c, arg, earlier) : amountOf(c, arg, units[index]!))),
  });
}

function checkFits(operation: CalendarNode['operation'], unit: string, { family }: ValueType): void {
  if (family === 'time' && !CLOCK_FIELDS.includes(unit))
    throw new UsageError(`${operation}() cannot use "${unit}" on a time of day, which has no date.`);
  if (family === 'date' && (operation === 'plus' || operation === 'minus') && !isDayUnit(unit))
    throw new UsageError(`A date has no time of day to move by ${unit}s. Cast it to t.timestamp() first.`);
}

function momentOf(c: Compiler, value: ExpressionNode, stored: ValueType): Term {
  const type = inUsualForm(stored);
  if (isPlainValue(value)) return { sql: () => renderAlone(c, value, type), type, node: value };
  if (c.typeOf(value)) return termAs(c, value, type);
  const form = conversionOf(c, undefined, { ...type, asString: true }, 'cast')!;
  return { sql: () => form(c.operand(value)), type };
}

/** Only the units of the clock have a fixed length, and so only they take a fraction. */
function amountOf(c: Compiler, amount: ExpressionNode, unit: string): Term {
  const whole = isDayUnit(unit);
  const refuse = (got: string): UsageError =>
    new UsageError(`The ${unit}s of a duration must be a ${whole ? 'whole ' : ''}number, but got ${got}.`);
  if (isPlainValue(amount)) {
    const { value } = amount;
    const number = typeof value === 'bigint' ? Number(value) : value;
    if (number !== null && !(whole ? Number.isSafeInteger(number) : Number.isFinite(number)))
      throw refuse(Number.isFinite(value) ? 'a fraction' : kindOf(value));
    return {
      sql: () => c.bind(number as number, unit),
      type: valueTypes.real,
      node: amount,
      constant: number as number,
    };
  }
  const type = c.typeOf(amount);
  const sort = sortOf(type);
  if (sort === 'opaque') return termAs(c, amount, undefined);
  if (sort === 'member' || type!.guessedFrom)
    return termAs(c, amount, whole ? valueTypes.bigint : valueTypes.real);
  if (whole ? !isWhole(type) : !isNumeric(type)) throw refuse(`an expression of type ${sort}`);
  return termAs(c, amount, type);
}
