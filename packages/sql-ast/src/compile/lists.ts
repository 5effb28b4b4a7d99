import { UsageError } from '../errors.js';
import { kindOf } from '../messages.js';
import { list, logicNode, node, valueNode } from '../nodes/build.js';
import type { ExpressionNode, InNode } from '../nodes/expression-nodes.js';
import { compareNode, labelOf, nodeOf } from '../nodes/from-value.js';
import { invertNode } from '../nodes/invert.js';
import type { QueryNode } from '../nodes/statement-nodes.js';
import { encodeEach } from '../values/encode.js';
import type { Compiler } from './compiler.js';
import { mapColumns, renderQuery } from './select.js';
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
      return c.dialect.inArray(c.operand(left), c.render(right), negated);
  }
}

function renderInQuery(c: Compiler, left: ExpressionNode, query: QueryNode, negated: boolean): string {
  const sides = left.kind === 'row' ? left.items : [left];
  const forms = sides.map((side) => (text: string) => c.dialect.comparable(text, c.typeOf(side)));
  const subject =
    left.kind === 'row'
      ? `(${sides.map((side, index) => forms[index]!(c.render(side))).join(', ')})`
      : forms[0]!(c.operand(left));
  const rows = query.kind === 'raw' ? c.render(query) : renderQuery(c, query);
  return `${subject} ${negated ? 'not in' : 'in'} (${mapColumns(rows, forms)})`;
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
  const type = c.typeOf(left);
  if (c.inline || left.kind === 'value' || type?.family === 'array') {
    const side = (self: ExpressionNode, other: ExpressionNode): string =>
      c.dialect.comparable(renderSide(c, self, other), type);
    const subject = `${side(left, valueNode(values[0]))} ${negated ? 'not in' : 'in'}`;
    return `${subject} (${values.map((value) => side(valueNode(value), left)).join(', ')})`;
  }
  const encoded = encodeEach(c.dialect, values, type, 'compare', labelOf(left));
  return c.dialect.inList(c, [() => c.operand(left)], [encoded], negated, [type]);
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
  const types = sides.map((side) => c.typeOf(side));
  const listable = !c.inline && !types.some((type) => type?.family === 'array');
  const isPlain = (row: readonly unknown[]): boolean => listable && !row.some(nodeOf);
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
  const columns = sides.map((side, index) =>
    encodeEach(
      c.dialect,
      rows.map((row) => row[index]),
      types[index],
      'compare',
      labelOf(side),
    ),
  );
  return c.dialect.inList(
    c,
    sides.map((side) => () => c.operand(side)),
    columns,
    condition.negated,
    types,
  );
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
