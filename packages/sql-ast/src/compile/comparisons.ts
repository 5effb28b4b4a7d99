import type { Term } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { logicNode, node, valueNode } from '../nodes/build.js';
import type {
  BetweenNode,
  CompareNode,
  Comparison,
  ExpressionNode,
  IsNode,
  ValueNode,
} from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { isAdaptable } from '../nodes/infer-type.js';
import { invertNode } from '../nodes/invert.js';
import { encode } from '../values/encode.js';
import { jsonNull } from '../values/json.js';
import {
  inUsualForm,
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  type ValueType,
  valueTypes,
} from '../values/value-type.js';
import { checkCorrelation } from './columns.js';
import type { Compiler } from './compiler.js';
import { asCondition, converts, isFlag, termAs } from './conversions.js';
import { contentOf, renderAlone, renderSide } from './values.js';

export function renderCompare(c: Compiler, { operator, left, right }: CompareNode): string {
  if (right.kind === 'value' && right.value === null && (operator === '=' || operator === '<>')) {
    return renderIs(c, { kind: 'is', left, value: null, negated: operator === '<>' });
  }
  if (left.kind === 'row') return renderRowCompare(c, operator, left.items, right);
  if (right.kind !== 'value' && c.scope?.outer) checkCorrelation(c, left, right);
  const [a, b] = termsOf(c, left, right);
  const bound = dayBound(c, operator, left, right);
  const before = bound && c.render(bound);
  const exact = c.dialect.comparison(c, a, b)?.(operator) ?? `${a.sql()} ${operator} ${b.sql()}`;
  return before ? `(${before} and ${exact})` : exact;
}

/** A date becomes a timestamp to be compared with one, and then only a second condition can use its index. */
function dayBound(
  c: Compiler,
  operator: Comparison,
  left: ExpressionNode,
  right: ExpressionNode,
): ExpressionNode | undefined {
  if (c.inline || !isColumn(left) || !isFixed(right) || !/^[<>]=?$/.test(operator)) return undefined;
  if (c.typeOf(left)?.family !== 'date' || c.typeOf(right)?.family !== 'timestamp') return undefined;
  const day = node({ kind: 'cast', operand: right, type: valueTypes.date });
  return compared(`${operator[0]}=` as Comparison, left, day);
}

/** Whether a node is the present, or a fixed way from it, so that it may be computed twice. */
function isFixed(side: ExpressionNode): boolean {
  if (side.kind !== 'calendar') return side.kind === 'now';
  return isFixed(side.operand) && side.args.every((arg) => arg.kind === 'value');
}

function isColumn(side: ExpressionNode): boolean {
  return side.kind === 'column' || side.kind === 'name';
}

/** The type in which two are compared. Where either would do it is that of a column, whose index then serves. */
export function comparedType(
  a: ValueType | undefined,
  b: ValueType | undefined,
  columns: readonly [boolean, boolean],
): ValueType | undefined {
  if (!a || !b) return undefined;
  if (a.guessedFrom || b.guessedFrom) return a.guessedFrom && b.guessedFrom !== 'nulls' ? b : a;
  if (isOpaque(a) || isOpaque(b)) return undefined;
  const [first, second] = columns[1] && !columns[0] ? [b, a] : [a, b];
  if (isNumeric(a) && isNumeric(b))
    return a.family === 'real' || b.family === 'real' ? valueTypes.real : undefined;
  if (isText(a) && isText(b))
    return a.sqlType === b.sqlType || columns[0] !== columns[1] ? first : valueTypes.text;
  if (a.family === b.family) return first;
  const json = [a, b].find((type) => type.family === 'json');
  const other = json === a ? b : a;
  if (json) return isTemporal(other) || other.family === 'uuid' ? other : { ...json, member: true };
  if (isTemporal(a) && isTemporal(b)) return a.family === 'timestamp' ? a : b.family === 'timestamp' ? b : a;
  const typed = isText(first) ? second : first;
  // A column of text may hold anything, so it is the other side that converts. A number has many spellings.
  if (isText(first) || (isText(second) && columns[0] && columns[1]))
    return isNumeric(typed) ? valueTypes.decimal : valueTypes.text;
  if (isText(second)) return isNumeric(typed) ? valueTypes.decimal : typed;
  return isNumeric(second) ? inUsualForm(second) : first;
}

/** The two sides of a comparison, in one type. */
export function termsOf(c: Compiler, left: ExpressionNode, right: ExpressionNode): [Term, Term] {
  const [a, b] = [c.typeOf(left), c.typeOf(right)];
  if (takesType(right, b, a) && left.kind !== 'value') return beside(c, left, a, right);
  if (takesType(left, a, b) && right.kind !== 'value')
    return beside(c, right, b, left).reverse() as [Term, Term];
  if (left.kind === 'value' && right.kind === 'value' && (!left.type || !right.type)) {
    const type = left.type ?? right.type ?? a;
    return [
      { sql: () => renderSide(c, left, right), type },
      { sql: () => renderSide(c, right, left), type },
    ];
  }
  const type = comparedType(a, b, [isColumn(left), isColumn(right)]);
  if (
    type &&
    !(converts(a!, type) && converts(b!, type)) &&
    a!.guessedFrom !== 'nulls' &&
    b!.guessedFrom !== 'nulls'
  ) {
    const label = labelOf(left);
    throw new UsageError(
      `Cannot compare ${a!.family}${label === undefined ? '' : ` ("${label}")`} with ${b!.family}.`,
    );
  }
  // An operand of unknown type is brought into the form in which its peer is stored.
  const stored = [a, b].find((each) => each?.storedAs);
  return [termAs(c, left, type ?? a ?? stored), termAs(c, right, type ?? b ?? stored)];
}

/** Whether a side is encoded for its peer: it has no type, or one of the same family, or the peer's is unknown. */
function takesType(side: ExpressionNode, own: ValueType | undefined, peer: ValueType | undefined): boolean {
  if (side.kind !== 'value' || !side.type)
    return isAdaptable(side) && (side.kind === 'value' || peer !== undefined);
  return isOpaque(own) || isOpaque(peer) || own!.family === peer!.family;
}

function beside(
  c: Compiler,
  subject: ExpressionNode,
  known: ValueType | undefined,
  other: ExpressionNode,
): [Term, Term] {
  const given = c.typeOf(other);
  // Only the value can say what a column of NULLs holds, or that a column without a definition holds timestamps.
  const adopts = known ? known.guessedFrom && given && !isText(given) : given?.family === 'timestamp';
  const type = adopts ? given : known;
  const term =
    known && adopts ? termAs(c, subject, type) : { sql: () => c.operand(subject), type, node: subject };
  if (other.kind !== 'value') return [term, { sql: () => c.operand(other, type), type, node: other }];
  const sameFamily = other.type?.family === type?.family && !isOpaque(type);
  const value: ValueNode =
    adopts || (sameFamily && type?.storedAs !== other.type?.storedAs) ? node({ ...other, type }) : other;
  const own = value.type ?? type;
  const spelled =
    own &&
    own.family !== 'integer' &&
    own.family !== 'text' &&
    own.family !== 'bigint' &&
    own.family !== 'json' &&
    own.family !== 'custom';
  const constant = spelled
    ? encode(c.dialect, contentOf(value), own, 'compare', labelOf(subject))
    : undefined;
  return [term, { sql: () => renderSide(c, value, subject), type: own, node: value, constant }];
}

/** Whether the plain operator serves, with the left side as it is. */
function isPlain(c: Compiler, left: ExpressionNode, right: ExpressionNode): [Term, Term] | undefined {
  const terms = termsOf(c, left, right);
  return (terms[0].node || left.kind === 'value') && !c.dialect.comparison(c, ...terms) ? terms : undefined;
}

function compared(operator: Comparison, left: ExpressionNode, right: ExpressionNode): ExpressionNode {
  return node({ kind: 'compare', operator, left, right });
}

export function renderBetween(c: Compiler, { left, low, high, negated }: BetweenNode): string {
  const [from, to] = [isPlain(c, left, low), isPlain(c, left, high)];
  // A value is encoded for the column that it meets, and here it meets two.
  if (from && to && left.kind !== 'value' && !isAdaptable(left))
    return `${from[0].sql()} ${negated ? 'not between' : 'between'} ${from[1].sql()} and ${to[1].sql()}`;
  const both = logicNode('and', [compared('>=', left, low), compared('<=', left, high)]);
  return c.operand(negated ? invertNode(both) : both);
}

function renderRowCompare(
  c: Compiler,
  operator: Comparison,
  left: readonly ExpressionNode[],
  right: ExpressionNode,
): string {
  const listed =
    right.kind === 'value' && Array.isArray(right.value) ? right.value.map(valueNode) : undefined;
  const items = right.kind === 'row' ? right.items : listed;
  if (!items) return `(${c.list(left)}) ${operator} ${c.operand(right)}`;
  if (items.length !== left.length) {
    throw new UsageError(`A row of ${left.length} values cannot be compared with one of ${items.length}.`);
  }
  const pairs = left.map((item, index) => isPlain(c, item, items[index]!));
  const side = (index: 0 | 1): string => pairs.map((pair) => pair![index].sql()).join(', ');
  if (pairs.every(Boolean)) return `(${side(0)}) ${operator} (${side(1)})`;

  // In a row, NULL is a value that equals nothing, and not a way to say IS NULL.
  const each = (op: Comparison, index: number): ExpressionNode =>
    items[index]!.kind === 'value' && items[index]!.value === null && (op === '=' || op === '<>')
      ? valueNode(null)
      : compared(op, left[index]!, items[index]!);
  if (!/^[<>]=?$/.test(operator)) {
    const all = operator === '=' || operator === 'is not distinct from';
    return c.operand(
      logicNode(
        all ? 'and' : 'or',
        left.map((_, index) => each(operator, index)),
      ),
    );
  }
  let rest = each(operator, left.length - 1);
  for (let i = left.length - 2; i >= 0; i--) {
    const reached = each(`${operator[0]}=` as Comparison, i);
    rest = logicNode('and', [
      reached,
      logicNode('or', [each(operator[0] as Comparison, i), logicNode('and', [each('=', i), rest])]),
    ]);
  }
  return c.operand(rest);
}

export function renderIs(c: Compiler, { left, value, negated }: IsNode): string {
  const type = c.typeOf(left);
  const test = negated ? 'is not' : 'is';
  if (value === null) {
    const subject = left.kind === 'value' ? renderAlone(c, left, type) : c.operand(left);
    if (type?.family !== 'json' || type.nullable !== false || !isColumn(left) || c.inDefinition)
      return `${subject} ${test} null`;
    // In a column that cannot hold SQL NULL, null is written and read as JSON's own. An outer join still gives NULL.
    return `${negated ? 'not ' : ''}(${subject} is null or ${c.render(compared('=', left, valueNode(jsonNull)))})`;
  }
  if (type && (type.family !== 'boolean' || (type.storedAs && isColumn(left)))) {
    // On a JSON or custom column true is a value like any other, and any other column refuses it.
    return renderCompare(c, {
      kind: 'compare',
      operator: `${negated ? 'is' : 'is not'} distinct from`,
      left,
      right: valueNode(value),
    });
  }
  if (isFlag(c, left))
    return c.dialect.truthTest!(c.operand(left), ` ${test} ${value}`, type, () => c.nativeTypeOf(left));
  return `${left.kind === 'value' && !type?.storedAs ? renderAlone(c, left, type) : c.operand(asCondition(c, left))} ${test} ${value}`;
}
