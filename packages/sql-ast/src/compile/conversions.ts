import type { Form, Term } from '../dialects/dialect.js';
import { UnsupportedError, UsageError } from '../errors.js';
import { list, node, valueNode } from '../nodes/build.js';
import type { ExpressionNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { isAdaptable } from '../nodes/infer-type.js';
import type { Application } from '../nodes/operations.js';
import { CONVERSIONS, findSignature, type Signature, type Sort, sortOf } from '../nodes/signatures.js';
import { isWhole, type ValueType, valueTypes } from '../values/value-type.js';
import type { Compiler } from './compiler.js';

type Reason = 'cast' | 'store' | 'mix';

/** The name of the custom nodes that the compiler makes for itself. */
export const CONVERTED = 'converted';

const NAMES: Partial<Record<Sort, string>> = {
  member: 'a JSON member',
  opaque: 'a custom or unknown type',
  duration: 'a duration',
};

const ADVICE: Partial<Record<Sort, string>> = {
  timestamp: 'For dates and times, use plus({ days: 1 }), diff(), startOf() or extract().',
  text: 'Cast it first, or join text with concat().',
};
ADVICE.date = ADVICE.time = ADVICE.timestamp;

function nameOf(sort: Sort): string {
  return NAMES[sort] ?? sort;
}

function isOffered({ dialect }: Compiler, { needs }: Signature): boolean {
  return needs === undefined || dialect.extras?.includes(needs) === true;
}

/** Throws unless the table of signatures allows an application on this database. */
export function checkApplication(
  c: Compiler,
  { operation, sorts, signature }: Application,
  subject: ExpressionNode,
): void {
  if (signature && isOffered(c, signature)) return;
  const label = labelOf(subject);
  const operands = `${sorts.map(nameOf).join(' and ')}${label === undefined ? '' : ` ("${label}")`}`;
  const advice = sorts.map((sort) => ADVICE[sort]).find(Boolean) ?? 'Use cast() or typed() first.';
  if (signature) throw new UnsupportedError(`${operation}() on ${operands}`, c.dialect.title, advice);
  throw new UsageError(`${operation}() does not take ${operands}. ${advice}`);
}

export function converts(from: ValueType, to: ValueType): boolean {
  return sortOf(to) === 'opaque' || findSignature(CONVERSIONS[to.family]!, [sortOf(from)]) !== undefined;
}

/** How a value of one type becomes one of another, if it needs anything. Throws where it cannot. */
export function conversionOf(
  c: Compiler,
  from: ValueType | undefined,
  to: ValueType | undefined,
  reason: Reason,
  label?: string,
): Form | undefined {
  if (!to || (from === to && reason !== 'cast')) return undefined;
  if (from && from.guessedFrom !== 'nulls' && sortOf(to) !== 'opaque') {
    const rule = findSignature(CONVERSIONS[to.family]!, [sortOf(from)]);
    const what = `${nameOf(sortOf(from))} to ${to.family}${label === undefined ? '' : ` for "${label}"`}`;
    if (!rule)
      throw new UsageError(`There is no conversion from ${what}. Compute a value of that type instead.`);
    if (!isOffered(c, rule)) throw new UnsupportedError(`a conversion from ${what}`, c.dialect.title);
  }
  return c.dialect.conversion(c, from, to, reason);
}

/** The type that a node has where `wanted` is asked for. Plain values are encoded as that, unless they have a fraction to keep. */
export function typeIn(
  c: Compiler,
  value: ExpressionNode,
  wanted: ValueType | undefined,
): ValueType | undefined {
  if (!wanted || isWhole(wanted) || !isAdaptable(value)) return c.typeOf(value);
  return wanted.family === 'decimal' ? valueTypes.decimal : wanted;
}

/** The SQL of a node as a value of another type. */
export function renderAs(
  c: Compiler,
  value: ExpressionNode,
  to: ValueType | undefined,
  reason: Reason,
  label?: string,
): string {
  const form = conversionOf(c, typeIn(c, value, to), to, reason, label);
  return form ? form(c.operand(value, to)) : c.render(value, to);
}

/** A node as an operand of type `to`. */
export function termAs(c: Compiler, value: ExpressionNode, to: ValueType | undefined): Term {
  const form = conversionOf(c, typeIn(c, value, to), to, 'mix', labelOf(value));
  if (form) return { sql: () => form(c.operand(value, to)), type: to };
  return { sql: () => c.operand(value, to), type: to, node: value };
}

/** A node whose SQL passes through a form. */
export function formed(
  c: Compiler,
  value: ExpressionNode,
  form: Form | undefined,
  type: ValueType | undefined,
): ExpressionNode {
  if (!form) return value;
  const render = (): string => form(c.operand(value));
  return node({ kind: 'custom', name: CONVERTED, children: list([value]), type, render });
}

/** A node for SQL that someone else wrote, such as a function that takes only a 32-bit integer. */
export function handedOver(c: Compiler, value: ExpressionNode): ExpressionNode {
  if (value.kind === 'value' || c.keepsTypes || !c.dialect.narrowed) return value;
  return c.typeOf(value)?.widened ? formed(c, value, c.dialect.narrowed, valueTypes.integer) : value;
}

/** Whether a node is a column that is taken for a boolean, and that the dialect must check to be one. */
export function isFlag(c: Compiler, value: ExpressionNode): boolean {
  if (!c.dialect.truthTest || c.inline || (value.kind !== 'column' && value.kind !== 'name')) return false;
  const type = c.typeOf(value);
  return !type || (type.family === 'boolean' && !type.storedAs);
}

/** A boolean as a condition, which one stored in another form is not. */
export function asCondition(c: Compiler, value: ExpressionNode): ExpressionNode {
  if (value.kind === 'compare' || value.kind === 'logic') return value;
  if (isFlag(c, value)) return formed(c, value, (text) => c.dialect.truthTest!(text, ''), valueTypes.boolean);
  if (!c.typeOf(value)?.storedAs) return value;
  const left = value.kind === 'value' ? node({ kind: 'typed', operand: value, type: value.type! }) : value;
  return node({ kind: 'compare', operator: '=', left, right: valueNode(true) });
}
