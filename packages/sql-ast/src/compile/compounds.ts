import { type Form, requireFeature } from '../dialects/dialect.js';
import { expandStars, outputOf, type RowShape } from '../nodes/output.js';
import { innerScope } from '../nodes/scope.js';
import type { CompoundNode, QueryNode, SelectNode } from '../nodes/statement-nodes.js';
import type { Compiler } from './compiler.js';
import { conversionOf, formed } from './conversions.js';
import { renderQuery, unwrap, withColumns } from './select.js';

export function renderCompound(c: Compiler, compound: CompoundNode): string {
  const { operator, all, queries } = compound;
  if (all && operator !== 'union')
    requireFeature(c.dialect, operator === 'except' ? 'EXCEPT ALL' : 'INTERSECT ALL');
  // The columns of a recursive CTE have the types of its first part.
  const shape = outputOf(c.recursion === compound ? queries[0]! : compound, c.scope);
  const operands = queries.map((wrapped, position) => {
    const query = unwrap(wrapped, c.scope);
    const forms = formsFor(c, query, shape, !(all && operator === 'union'));
    if (c.recursion === compound && position === 0) dropPrecisions(c, forms, shape, queries[1]!);
    if (query.kind === 'select' && isSimple(query)) {
      const scope = innerScope(query, c.scope);
      return renderQuery(
        c,
        withColumns(query, scope, (value, index) =>
          formed(c, value, forms[index], shape.columns[index]?.type),
        ),
      );
    }
    const own = renderQuery(c, query);
    const text = mapColumns(
      c,
      own,
      forms,
      shape.columns.map(({ name }) => c.identifier(name)),
    );
    if (query.kind === 'values' && text === own) return text;
    return c.dialect.nestedCompounds ? `(${text})` : `select * from (${text})`;
  });
  return operands.join(` ${operator}${all ? ' all' : ''} `);
}

/** What gives the columns of one operand the types of the whole, and lets equal values be recognized. */
function formsFor(c: Compiler, query: QueryNode, whole: RowShape, compared: boolean): (Form | undefined)[] {
  const own = outputOf(query, c.scope);
  if (whole.open || own.open || own.columns.length !== whole.columns.length) return [];
  return whole.columns.map(({ name, type }, index) => {
    const convert = conversionOf(c, own.columns[index]!.type, type, 'mix', name);
    const normal = compared ? c.dialect.normalForm(c, type) : undefined;
    return convert && normal ? (text) => normal(convert(text)) : (convert ?? normal);
  });
}

/** PostgreSQL refuses a recursion whose first part has a precision that the computed values lack. COALESCE drops it. */
function dropPrecisions(c: Compiler, forms: (Form | undefined)[], shape: RowShape, step: QueryNode): void {
  const query = unwrap(step, c.scope);
  if (query.kind !== 'select' || !query.columns) return;
  const items = expandStars(query.columns, innerScope(query, c.scope));
  forms.forEach((form, index) => {
    const [{ type }, item] = [shape.columns[index]!, items[index]];
    const roomy = c.dialect.recursiveForm?.(type);
    if (roomy) return void (forms[index] = (text) => roomy(form?.(text) ?? text));
    if (type?.family !== 'timestamp' && type?.family !== 'time' && type?.family !== 'decimal') return;
    if (item?.kind !== 'selection' || item.value.kind === 'column' || item.value.kind === 'name') return;
    forms[index] = (text) => `coalesce(${form?.(text) ?? text}, null)`;
  });
}

/** A query whose columns each pass through a form, and get the quoted `names`. Where none has one, it is the query itself. */
export function mapColumns(
  c: Compiler,
  query: string,
  forms: readonly (Form | undefined)[],
  names?: readonly string[],
): string {
  if (!forms.some(Boolean)) return query;
  const inner = forms.map((_, index) => c.identifier(`c${index}`));
  const rows = c.identifier('relset_rows');
  const columns = inner.map(
    (name, index) => (forms[index]?.(name) ?? name) + (names ? ` as ${names[index]}` : ''),
  );
  return `with ${rows} (${inner.join(', ')}) as (${query}) select ${columns.join(', ')} from ${rows}`;
}

function isSimple(select: SelectNode): boolean {
  return (
    select.with.length === 0 && select.order.length === 0 && !select.limit && !select.offset && !select.lock
  );
}
