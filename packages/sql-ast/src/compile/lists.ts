import { type Form, supports, type Term } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { kindOf } from '../messages.js';
import { list, logicNode, node, valueNode } from '../nodes/build.js';
import type { ExpressionNode, InNode } from '../nodes/expression-nodes.js';
import { compareNode, labelOf, nodeOf } from '../nodes/from-value.js';
import { invertNode } from '../nodes/invert.js';
import { outputOf } from '../nodes/output.js';
import type { QueryNode } from '../nodes/statement-nodes.js';
import { someNode } from '../nodes/transform.js';
import { encodeEach } from '../values/encode.js';
import { isDate } from '../values/realms.js';
import { type ValueType, valueTypes } from '../values/value-type.js';
import { comparedType, termsOf } from './comparisons.js';
import type { Compiler } from './compiler.js';
import { mapColumns } from './compounds.js';
import { conversionOf } from './conversions.js';
import { renderQuery } from './select.js';
import { renderSide } from './values.js';

export function renderIn(c: Compiler, condition: InNode): string {
  const { left, right, negated } = condition;
  switch (right.kind) {
    case 'value':
      if (!Array.isArray(right.value))
        throw new UsageError(`in() takes a list, but got ${kindOf(right.value)}.`);
      if (right.value.length === 0) return renderEmpty(c, condition);
      return left.kind === 'row'
        ? renderRows(c, condition, left.items, right.value)
        : renderList(c, condition, right.value);
    case 'row':
      return eitherOf(
        c,
        right.items.map((item) => node({ kind: 'compare', operator: '=', left, right: item })),
        negated,
      );
    case 'select':
    case 'compound':
    case 'values':
    case 'raw':
      return renderInQuery(c, left, right, negated);
    default:
      return renderInArray(c, condition);
  }
}

function chain(...forms: (Form | undefined)[]): Form | undefined {
  const given = forms.filter((form) => form !== undefined);
  return given.length === 0 ? undefined : (text) => given.reduce((inner, form) => form(inner), text);
}

/** For each side, what brings it into the type and the form in which `=` compares the meaning. */
function formsFor(
  c: Compiler,
  own: ValueType | undefined,
  other: ValueType | undefined,
): (Form | undefined)[] {
  const type = comparedType(own, other, [true, true]);
  const key = type?.family === 'uuid' ? undefined : c.dialect.sortForm(c, type ?? own, true);
  return [own, other].map((side) => chain(conversionOf(c, side, type, 'mix'), key));
}

function renderInQuery(c: Compiler, left: ExpressionNode, query: QueryNode, negated: boolean): string {
  const sides = left.kind === 'row' ? left.items : [left];
  const { columns, open } = outputOf(query, c.scope);
  const forms = sides.map((side, index) =>
    formsFor(c, c.typeOf(side), open ? undefined : columns[index]?.type),
  );
  const texts = sides.map(
    (side, index) =>
      forms[index]![0]?.(c.operand(side)) ?? (left.kind === 'row' ? c.render(side) : c.operand(side)),
  );
  let rows = query.kind === 'raw' ? c.render(query) : renderQuery(c, query);
  if (!supports(c.dialect, 'LIMIT in IN') && isLimited(query))
    rows = `select * from (${rows}) as ${c.identifier('relset_limited')}`;
  const subject = left.kind === 'row' ? `(${texts.join(', ')})` : texts[0];
  return `${subject} ${negated ? 'not in' : 'in'} (${mapColumns(
    c,
    rows,
    forms.map((pair) => pair[1]),
  )})`;
}

function isLimited(query: QueryNode): boolean {
  return someNode(query, (inner) => inner.kind === 'select' && (inner.limit ?? inner.offset) !== null);
}

function renderInArray(c: Compiler, { left, right, negated }: InNode): string {
  const element = c.typeOf(right)?.element;
  const own = c.typeOf(left);
  if (left.kind === 'value' && !left.type && element)
    return c.dialect.inArray(c.render(left, element), c.render(right), negated, element);
  const form =
    element?.family === own?.family
      ? chain(conversionOf(c, own, element, 'mix'), c.dialect.normalForm(c, element))
      : undefined;
  return c.dialect.inArray(form?.(c.operand(left)) ?? c.operand(left), c.render(right), negated, element);
}

/** The left side of a list, in the type that the values get. */
function subjectOf(c: Compiler, left: ExpressionNode, sample: unknown): Term {
  const type = c.typeOf(left);
  if (type?.guessedFrom) return termsOf(c, left, valueNode(sample))[0];
  return {
    sql: () => c.operand(left),
    type: type ?? (isDate(sample) ? valueTypes.timestamp : undefined),
    node: left,
  };
}

function eitherOf(c: Compiler, conditions: readonly ExpressionNode[], negated: boolean): string {
  const either = logicNode('or', conditions);
  return c.operand(negated ? invertNode(either) : either);
}

function renderEmpty(c: Compiler, { left, negated }: InNode): string {
  if (!c.emptyListNulls) return String(negated);
  const sides = left.kind === 'row' ? left.items : [left];
  const allNull = sides.map((side) =>
    c.render(node({ kind: 'is', left: side, value: null, negated: false })),
  );
  return `case when ${allNull.join(' and ')} then null else ${negated} end`;
}

function renderList(c: Compiler, { left, negated }: InNode, values: readonly unknown[]): string {
  if (values.includes(null)) {
    const others = values.filter((value) => value !== null);
    const listed =
      others.length > 0 ? [node({ kind: 'in', left, right: valueNode(others), negated: false })] : [];
    return eitherOf(c, [...listed, node({ kind: 'is', left, value: null, negated: false })], negated);
  }
  const subject = subjectOf(c, left, values[0]);
  const { type } = subject;
  if (c.inline || left.kind === 'value') {
    if (!c.inDefinition && c.dialect.comparison(c, ...termsOf(c, left, valueNode(values[0]))))
      return eitherOf(
        c,
        values.map((value) => compareNode('=', left, value)),
        negated,
      );
    const side = (self: ExpressionNode, other: ExpressionNode): string =>
      c.dialect.comparable(renderSide(c, self, other), type);
    const test = `${side(left, valueNode(values[0]))} ${negated ? 'not in' : 'in'}`;
    return `${test} (${values.map((value) => side(valueNode(value), left)).join(', ')})`;
  }
  return c.dialect.among(
    c,
    [subject],
    [encodeEach(c.dialect, values, type, 'compare', labelOf(left))],
    negated,
  );
}

function renderRows(
  c: Compiler,
  condition: InNode,
  sides: readonly ExpressionNode[],
  values: readonly unknown[],
): string {
  const rows = values.map((row) => {
    if (Array.isArray(row) && row.length === sides.length) return row as readonly unknown[];
    throw new UsageError(`Each item of this list must be an array of ${sides.length} values.`);
  });
  const isPlain = (row: readonly unknown[]): boolean => !c.inline && !row.some(nodeOf);
  if (!rows.every((row) => isPlain(row) && !row.includes(null))) {
    const spelled = rows
      .filter((row) => !isPlain(row))
      .map((row) =>
        logicNode(
          'and',
          sides.map((side, index) => compareNode('=', side, row[index])),
        ),
      );
    return eitherOf(c, [...byNulls(sides, rows.filter(isPlain)), ...spelled], condition.negated);
  }
  const terms = sides.map((side, index) => subjectOf(c, side, rows[0]![index]));
  const columns = sides.map((side, index) =>
    encodeEach(
      c.dialect,
      rows.map((row) => row[index]),
      terms[index]!.type,
      'compare',
      labelOf(side),
    ),
  );
  return c.dialect.among(c, terms, columns, condition.negated);
}

/** A null in a row matches NULL, which IN cannot say. Rows with nulls in the same places share one list. */
function byNulls(sides: readonly ExpressionNode[], rows: readonly (readonly unknown[])[]): ExpressionNode[] {
  const groups = new Map<string, (readonly unknown[])[]>();
  for (const row of rows) {
    const places = row.map((item) => (item === null ? 0 : 1)).join('');
    if (groups.has(places)) groups.get(places)!.push(row);
    else groups.set(places, [row]);
  }
  return [...groups].map(([places, group]) => {
    const tests = sides
      .filter((_, index) => places[index] === '0')
      .map((side) => compareNode('=', side, null));
    const left = node({ kind: 'row', items: list(sides.filter((_, index) => places[index] === '1')) });
    const right = valueNode(group.map((row) => row.filter((item) => item !== null)));
    if (left.items.length > 0) tests.push(node({ kind: 'in', left, right, negated: false }));
    return logicNode('and', tests);
  });
}
