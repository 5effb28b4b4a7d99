import { shared } from '../copies.js';
import {
  inUsualForm,
  isNumeric,
  isOpaque,
  isTemporal,
  isWhole,
  type ValueType,
  valueTypes,
} from '../values/value-type.js';
import { parseDuration } from './durations.js';
import type {
  BinaryOperator,
  CalendarNode,
  CallNode,
  ExpressionNode,
  ValueNode,
} from './expression-nodes.js';
import {
  findSignature,
  type Operation,
  type Signature,
  SIGNATURES,
  type Sort,
  sortOf,
} from './signatures.js';

/** An operator or a function with the types of its operands. Without a signature, it does not take them. */
export interface Application {
  readonly operation: Operation;
  readonly types: readonly (ValueType | undefined)[];
  readonly sorts: readonly Sort[];
  readonly signature: Signature | undefined;
  readonly result: ValueType | undefined;
}

type TypeOf = (node: ExpressionNode) => ValueType | undefined;

export const OPERATIONS: Readonly<Record<BinaryOperator, Operation>> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'div',
  '%': 'mod',
  '&': 'bitAnd',
  '|': 'bitOr',
  xor: 'bitXor',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '||': 'concat',
};

const AGGREGATES: Readonly<Record<string, Operation>> = {
  sum: 'sum',
  avg: 'avg',
  min: 'min',
  max: 'max',
  string_agg: 'stringAgg',
  array_agg: 'arrayAgg',
};

export const WIDENED: ValueType = Object.freeze({ family: 'integer', widened: true });
const INTERVAL: ValueType = Object.freeze({ family: 'custom', sqlType: 'interval' });
const DURATION: ValueType = shared('relset.duration', () => Object.freeze({ ...INTERVAL }));
const UNKNOWN_ITEMS: ValueType = Object.freeze({
  family: 'array',
  element: valueTypes.stored,
  guessedFrom: 'array',
});
const WIDTH = ['integer', 'bigint', 'decimal', 'real'];

/** A value that has no type of its own, and takes that of its place. */
export function isPlainValue(node: ExpressionNode): node is ValueNode & { type?: undefined } {
  return node.kind === 'value' && !node.type;
}

/** How many decimals a plain value has, unless it has an exponent. */
export function scaleOf(value: unknown): number | undefined {
  const decimals = /^-?\d*(?:\.(\d*))?$/.exec(String(value));
  return decimals ? (decimals[1]?.length ?? 0) : undefined;
}

/** The number type that holds the values of both. */
export function widerNumber(a: ValueType, b: ValueType): ValueType {
  if (a.family === 'decimal' && b.family === 'decimal')
    return (a.scale ?? Infinity) >= (b.scale ?? Infinity) ? a : b;
  if (a.family === b.family) return b.widened ? b : a;
  return WIDTH.indexOf(a.family) > WIDTH.indexOf(b.family) ? a : b;
}

/** Looks up an operation on some operands. A plain value among two takes its type from the other. */
export function apply(
  operation: Operation,
  operands: readonly ExpressionNode[],
  typeOf: TypeOf,
): Application {
  const own = operands.map(typeOf);
  // A JSON number beside a plain bigint keeps its digits, which a double would not.
  const whole = operands.some((operand) => isPlainValue(operand) && typeof operand.value === 'bigint');
  const types = operands.map((operand, index) =>
    whole && own[index]?.member && SIGNATURES[operation][0].gives === 'widest'
      ? valueTypes.bigint
      : operandType(operation, operand, own[index], own[1 - index]),
  );
  const sorts = types.map((type) => (type === DURATION ? 'duration' : sortOf(type)));
  const signature = findSignature(SIGNATURES[operation], sorts);
  return {
    operation,
    types,
    sorts,
    signature,
    result: signature && resultOf(operation, signature, types, operands),
  };
}

/** The application of one of Relset's own aggregates. `fn` makes calls that are left as they are written. */
export function applyAggregate(call: CallNode, typeOf: TypeOf): Application | undefined {
  const known = call.returns && Object.hasOwn(AGGREGATES, call.name);
  return known ? apply(AGGREGATES[call.name]!, [call.args![0]!], typeOf) : undefined;
}

/** An operand of which nothing is known counts as a timestamp here. */
export function applyCalendar(
  { operation, operand, args, units }: CalendarNode,
  typeOf: TypeOf,
): Application {
  const first = typeOf(operand);
  const subject =
    first && !first.guessedFrom && !(isPlainValue(operand) && !isTemporal(first))
      ? first
      : valueTypes.timestamp;
  const types = [subject];
  if (operation === 'diff') {
    const earlier = args[0]!;
    const type = typeOf(earlier);
    const follows = !type || type.guessedFrom || (isPlainValue(earlier) && !isTemporal(type));
    types.push(follows ? (subject.family === 'time' ? valueTypes.time : valueTypes.timestamp) : type);
  }
  const sorts = types.map(sortOf);
  if (operation === 'plus' || operation === 'minus') sorts.push('duration');
  const signature = sorts.includes('opaque') ? undefined : findSignature(SIGNATURES[operation], sorts);
  const fractional = operation === 'extract' && (units[0] === 'second' || units[0] === 'epoch');
  const result = fractional ? valueTypes.real : signature && resultOf(operation, signature, types, []);
  return { operation, types, sorts, signature, result };
}

function operandType(
  operation: Operation,
  operand: ExpressionNode,
  own: ValueType | undefined,
  peer: ValueType | undefined,
): ValueType | undefined {
  const value = isPlainValue(operand) ? operand.value : undefined;
  if (operation === 'concat' || operation === 'like') {
    if (value === undefined || operation === 'like') return value === undefined ? own : valueTypes.text;
    return peer?.family === 'array' || peer?.family === 'bytes' ? peer : valueTypes.text;
  }
  if (value === null || own?.guessedFrom === 'nulls') {
    if (isTemporal(peer)) return peer!.family === 'date' ? valueTypes.integer : INTERVAL;
    return peer?.family === 'decimal' || peer?.family === 'real' ? peer : valueTypes.integer;
  }
  if (typeof value === 'string' && isTemporal(peer)) {
    if (operation === 'minus' && /^\d{4}-\d\d-\d\d/.test(value)) return computed(peer!);
    if (operation === 'minus' && peer!.family === 'time' && /^\d\d?:\d\d/.test(value)) return valueTypes.time;
    return parseDuration(value) ? DURATION : INTERVAL;
  }
  if (
    typeof value === 'string' ||
    (own?.guessedFrom === 'text' && SIGNATURES[operation][0].gives === 'widest')
  ) {
    const digits = value === undefined || !Number.isNaN(Number(value));
    if (isOpaque(peer) || (peer!.family === 'json' && !(peer!.member && digits))) return own;
    return { family: 'decimal', scale: value === undefined ? undefined : scaleOf(value) };
  }
  const fraction = operand.kind === 'value' && own?.family === 'real' && peer?.family === 'decimal';
  return fraction ? { family: 'decimal', scale: scaleOf(operand.value) } : own;
}

function computed(type: ValueType): ValueType {
  return type.family === 'timestamp'
    ? { family: 'timestamp', asString: type.asString, precision: type.precision, zone: type.zone }
    : valueTypes[type.family as 'date' | 'time'];
}

function resultOf(
  operation: Operation,
  { gives }: Signature,
  types: Application['types'],
  operands: readonly ExpressionNode[],
): ValueType | undefined {
  const [first, second] = types;
  switch (gives) {
    case 'first':
      if (operation === 'min' || operation === 'max' || operation === 'concat') return first;
      return isTemporal(first) ? computed(first!) : numberType(operation, [first!], operands);
    case 'second':
      return computed(second!);
    case 'widest':
      return numberType(operation, types as readonly ValueType[], operands);
    case 'sum':
      return first!.family === 'decimal' ? { family: 'decimal', scale: first!.scale } : asNumber(first!);
    case 'mean':
      return first!.family === 'decimal' ? valueTypes.decimal : valueTypes.real;
    case 'array':
      return { family: 'array', element: inUsualForm(first!) };
    case 'opaque':
      return opaqueResult(operation, first);
    default:
      return valueTypes[gives];
  }
}

function opaqueResult(operation: Operation, first: ValueType | undefined): ValueType | undefined {
  if (operation === 'arrayAgg') return first ? { family: 'array', element: first } : UNKNOWN_ITEMS;
  if (operation === 'stringAgg' || operation === 'concat') return valueTypes.text;
  if (
    operation === 'sum' ||
    operation === 'min' ||
    operation === 'max' ||
    operation === 'negate' ||
    operation === 'bitNot'
  )
    return first;
  // The mean of intervals is an interval, and that of any other custom type is a number.
  if (operation === 'avg')
    return first && (/interval/i.test(JSON.stringify(first.sqlType ?? '')) ? first : valueTypes.real);
  // A timestamp plus anything that the database takes is a timestamp.
  return operation === 'plus' && first?.family === 'timestamp' ? computed(first) : undefined;
}

function asNumber(type: ValueType): ValueType {
  return isNumeric(type)
    ? valueTypes[type.family as 'integer' | 'bigint' | 'real' | 'decimal']
    : valueTypes.real;
}

function numberType(
  operation: Operation,
  types: readonly ValueType[],
  operands: readonly ExpressionNode[],
): ValueType {
  // The static types cannot tell a real from an integer, so a decimal with either is a decimal.
  if (types.some((type) => type.family === 'decimal')) {
    const [left, right = 0] = types.map((type) => (isWhole(type) ? 0 : (type.scale ?? NaN)));
    const scale = operation === 'times' ? left! + right : Math.max(left!, right);
    return Number.isNaN(scale) || operation === 'div' ? valueTypes.decimal : { family: 'decimal', scale };
  }
  const type = types.map(asNumber).reduce(widerNumber);
  return type === valueTypes.integer && types.every((each, index) => has32Bits(each, operands[index]!))
    ? WIDENED
    : type;
}

/** A declared type has `nullable`. The others are those of counts and sums, which have 64 bits. */
function has32Bits(type: ValueType, operand: ExpressionNode): boolean {
  if (operand.kind === 'value') return Math.abs(Number(operand.value)) < 2 ** 31;
  return type.widened ?? (type.nullable !== undefined && !/big|8/i.test(JSON.stringify(type.sqlType ?? '')));
}
