import { UsageError, ValueError } from '../errors.js';
import { node, valueNode } from '../nodes/build.js';
import type { ExpressionNode, MatchNode, PatternNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { apply } from '../nodes/operations.js';
import { encode } from '../values/encode.js';
import { isRegExp } from '../values/realms.js';
import { holdsArrays, isOpaque, type ValueType, valueTypes } from '../values/value-type.js';
import { renderCompare } from './comparisons.js';
import type { Compiler } from './compiler.js';
import { asCondition, checkApplication, conversionOf, formed } from './conversions.js';
import { renderIn } from './lists.js';

/** SQLite's parser nests one level for each AND or OR, so longer lists go in groups. */
const GROUP = 64;

export function renderMatch(c: Compiler, { left, right, negated }: MatchNode): string {
  if (right.kind !== 'value') return c.render(right);
  const type = c.typeOf(left);
  if (!holdsArrays(type)) {
    const values = type?.family === 'custom' ? valueNode(meanings(c, right.value as unknown[], type)) : right;
    return renderIn(c, { kind: 'in', left, right: values, negated });
  }
  return renderCompare(c, node({ kind: 'compare', operator: negated ? '<>' : '=', left, right }));
}

/**
 * The values that an array stands for beside a custom type. Only the codec can tell whether it is one value or a
 * list of them: a value of the type comes back from it unchanged.
 */
function meanings(c: Compiler, array: readonly unknown[], { encode, decode }: ValueType): readonly unknown[] {
  const survives = (value: unknown): boolean => {
    try {
      const stored = encode!(value as never, c.dialect.name);
      const back = decode!((typeof stored === 'object' ? stored : String(stored)) as never, c.dialect.name);
      return Array.isArray(back) === Array.isArray(value) && textOf(back) === textOf(value);
    } catch {
      return false;
    }
  };
  if (!encode || !decode || !survives(array)) return array;
  return array.every((item) => item !== null && survives(item)) ? [array, ...array] : [array];
}

function textOf(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}

export function renderPattern(c: Compiler, pattern: PatternNode): string {
  const { left, right } = pattern;
  if (right.kind === 'value') {
    const regexp = pattern.operator === 'regexp' && isRegExp(right.value) ? right.value : undefined;
    if (regexp?.sticky)
      throw new UsageError('The flag y has no meaning in SQL. Start the pattern with ^ instead.');
    encode(c.dialect, regexp ? regexp.source : right.value, valueTypes.text, 'compare', labelOf(left));
    if (pattern.operator !== 'regexp' && endsInEscape(String(right.value))) {
      throw new ValueError('A LIKE pattern cannot end with a lone backslash. See escapeLike().');
    }
  }
  const application = apply('like', [left, right], (side) => c.typeOf(side));
  checkApplication(c, application, left);
  const asText = (side: ExpressionNode, type: ValueType | undefined): ExpressionNode =>
    isOpaque(type) || application.signature!.needs || (side.kind === 'value' && !side.type)
      ? side
      : formed(c, side, conversionOf(c, type, valueTypes.text, 'mix'), valueTypes.text);
  const [subject, text] = application.types;
  return c.dialect.pattern(c, { ...pattern, left: asText(left, subject), right: asText(right, text) });
}

function endsInEscape(like: string): boolean {
  return like.endsWith('\\') && like.replaceAll('\\\\', '').endsWith('\\');
}

export function renderLogic(c: Compiler, operator: 'and' | 'or', items: readonly ExpressionNode[]): string {
  if (items.length === 0) return operator === 'and' ? 'true' : 'false';
  if (items.length === 1) return c.render(asCondition(c, items[0]!));
  return joinConditions(
    operator,
    items.map((item) => renderTerm(c, item)),
  );
}

/** A condition that can stand beside AND or OR. */
export function renderTerm(c: Compiler, condition: ExpressionNode): string {
  const item = asCondition(c, condition);
  const loose =
    item.kind === 'logic' || item.kind === 'raw' || item.kind === 'custom' || item.kind === 'typed';
  return loose ? c.operand(item) : c.render(item);
}

export function joinConditions(operator: 'and' | 'or', terms: readonly string[]): string {
  if (terms.length <= GROUP) return terms.join(` ${operator} `);
  const groups: string[] = [];
  for (let i = 0; i < terms.length; i += GROUP)
    groups.push(`(${terms.slice(i, i + GROUP).join(` ${operator} `)})`);
  return joinConditions(operator, groups);
}
