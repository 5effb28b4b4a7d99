import { defaultClauses, type Piece } from '../dialects/clauses.js';
import { UsageError } from '../errors.js';
import { node, orderNode } from '../nodes/build.js';
import type { CallNode, ExpressionNode, OrderNode, WindowNode } from '../nodes/expression-nodes.js';
import { type Application, applyAggregate } from '../nodes/operations.js';
import { inUsualForm, isNumeric, isOpaque, type ValueType, valueTypes } from '../values/value-type.js';
import type { Compiler } from './compiler.js';
import { asCondition, checkApplication, formed, handedOver, termAs } from './conversions.js';
import { alternatives, renderAlone } from './values.js';

export function renderCall(c: Compiler, call: CallNode, type: ValueType | undefined): string {
  const { name, args } = call;
  if (!args && call.distinct)
    throw new UsageError('count().distinct() needs a column, as in count(albums.title).');
  const aggregate = applyAggregate(call, (arg) => c.typeOf(arg));
  if (aggregate) return renderAggregate(c, call, aggregate);
  const argument =
    call.returns === 'common'
      ? alternatives(c, args!, type)
      : (arg: ExpressionNode): string => {
          if (arg.kind === 'value' && typeof arg.value === 'string' && c.dialect.takesAnyType(name))
            return renderAlone(c, arg, valueTypes.text);
          const given = call.returns ? arg : handedOver(c, arg);
          return c.render(call.distinct ? normalized(c, given) : given);
        };
  const pieces = args && args.map((arg) => () => argument(arg));
  return renderClauses(c, call, name, pieces, () => renderOrders(c, call.order!));
}

function renderClauses(
  c: Compiler,
  call: CallNode,
  name: string,
  args: Piece[] | null,
  order: Piece,
): string {
  const { filter, over } = call;
  return (c.dialect.call ?? defaultClauses.call)(c, {
    name,
    args,
    distinct: call.distinct === true,
    order: call.order?.length ? order : undefined,
    filter: filter && (() => c.render(asCondition(c, filter))),
    over: over && (() => renderWindow(c, over)),
  });
}

/** The type in which an aggregate gets its argument. */
function argumentType(
  { operation, types: [type], result }: Application,
  distinct: boolean,
): ValueType | undefined {
  if (!type || isOpaque(type) || operation === 'min' || operation === 'max') return type;
  if (operation === 'sum' || operation === 'avg') return type.member && isNumeric(result) ? result : type;
  // Distinct values are sorted by their own type, and turned into text afterwards.
  return operation === 'stringAgg' && (!distinct || type.family === 'json')
    ? valueTypes.text
    : inUsualForm(type);
}

function renderAggregate(c: Compiler, given: CallNode, application: Application): string {
  const [value, separator] = given.args as [ExpressionNode, ExpressionNode?];
  checkApplication(c, application, value);
  const collects = application.operation === 'stringAgg' || application.operation === 'arrayAgg';
  const call = collects ? collecting(c, given, application) : given;
  const joinsArray = separator && call.distinct;
  const type = argumentType(application, call.distinct === true);
  const between = (): string => renderAlone(c, separator as never, valueTypes.text);
  const {
    name,
    inner,
    outer,
    separator: second = separator && !joinsArray ? between : undefined,
  } = c.dialect.aggregate(c, joinsArray ? 'joined_array' : call.name, type, between);

  const normal = call.distinct ? c.dialect.normalForm(c, type) : undefined;
  const term = termAs(c, value, type);
  const plain = (): string => (normal ? normal(term.sql()) : term.sql());
  let written = '';
  const argument = (): string =>
    (written = inner ? inner(plain()) : normal || !term.node ? plain() : c.render(value, type));
  // With DISTINCT, a database sorts only by the very expression that it aggregates.
  const sorted = c.dialect.sortForm(c, type, true);
  const order = (): string =>
    collects && call.distinct
      ? orderTerm(
          c,
          call.order![0]!,
          () => (c.dialect.numberedParameters ? written : (sorted?.(term.sql()) ?? term.sql())),
          type,
        )
      : renderOrders(c, call.order!);
  const text = renderClauses(c, call, name, second ? [argument, second] : [argument], order);
  return outer ? outer(text) : text;
}

/** Checks `stringAgg` and `arrayAgg` for what the databases cannot do, and sorts distinct values on both. */
function collecting(c: Compiler, call: CallNode, { operation }: Application): CallNode {
  const value = call.args![0]!;
  if (call.over && (call.distinct || call.order?.length))
    throw new UsageError(
      `${operation}() in a window cannot be distinct or have its own order. Order the window.`,
    );
  if (!call.distinct) return call;
  const [first = orderNode(value), ...others] = call.order ?? [];
  if (others.length > 0 || !c.isSame(first.value, value))
    throw new UsageError(`A distinct ${operation}() can be ordered only by the value that it collects.`);
  const order = [orderNode(value, first.descending, first.nulls ?? (first.descending ? 'first' : 'last'))];
  return node({ ...call, order });
}

/** A node in the form in which equal values are the same. */
export function normalized(c: Compiler, value: ExpressionNode): ExpressionNode {
  const type = c.typeOf(value);
  // A value that is read as it is stored still has the spellings of its own type.
  const own = value.kind === 'typed' && type?.family === 'stored' ? c.typeOf(value.operand) : type;
  return formed(c, value, c.dialect.normalForm(c, own), type);
}

function renderWindow(c: Compiler, { partition, order, frame }: WindowNode): string {
  const clauses: string[] = [];
  if (partition.length > 0)
    clauses.push(`partition by ${c.list(partition.map((term) => normalized(c, term)))}`);
  if (order.length > 0) clauses.push(`order by ${renderOrders(c, order)}`);
  if (frame) clauses.push(frame);
  return clauses.join(' ');
}

export function renderOrders(c: Compiler, terms: readonly OrderNode[]): string {
  const sorted = ({ value }: OrderNode): string => {
    const form = c.dialect.sortForm(c, c.typeOf(value), true);
    return form ? form(c.operand(value)) : c.render(value);
  };
  return terms.map((term) => orderTerm(c, term, () => sorted(term))).join(', ');
}

export function orderTerm(c: Compiler, order: OrderNode, value: Piece, type?: ValueType): string {
  return (
    c.dialect.orderTerm?.(value, order, type ?? c.typeOf(order.value)) ??
    defaultClauses.orderTerm(value, order)
  );
}
