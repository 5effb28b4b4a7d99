import type { Context, Renderer } from '../compile/renderer.js';
import { UnsupportedError } from '../errors.js';
import type {
  BinaryOperator,
  CalendarNode,
  Comparison,
  ExpressionNode,
  PatternNode,
} from '../nodes/expression-nodes.js';
import type { Syntax } from '../text/syntax.js';
import type { Checked, Purpose } from '../values/encode.js';
import { type DriverValue, isWhole, type ValueType } from '../values/value-type.js';
import type { Clauses, Piece } from './clauses.js';
import type { DialectName } from './databases.js';
import type { DatabasePart } from './parts.js';

export type { DialectName };

/** What a database type can hold: the bits of an integer or a real, the characters of text, the digits of a decimal. */
export type TypeLimits = Readonly<
  Partial<Record<'bits' | 'size' | 'precision' | 'scale', number | undefined>>
> & { readonly unsigned?: boolean | undefined };

/** What one database has and another lacks. */
export type Feature =
  | 'row locks'
  | 'row locks through subqueries'
  | 'DISTINCT ON'
  | 'LATERAL'
  | 'ROLLUP'
  | 'CUBE'
  | 'INTERSECT ALL'
  | 'EXCEPT ALL'
  | 'DEFAULT in VALUES'
  | 'ON CONFLICT ON CONSTRAINT'
  | 'TRUNCATE'
  | 'RETURNING'
  | 'FULL JOIN'
  | 'MATERIALIZED'
  | 'FOR NO KEY UPDATE'
  | 'FOR KEY SHARE'
  | 'LIMIT in IN'
  | 'simultaneous assignment'
  | 'subqueries of the changed table'
  | 'transactional DDL';

/** Operations that only some databases can do, and that a dialect therefore has to claim. */
export type Extra =
  | 'intervals'
  | 'JSON operators'
  | 'array concatenation'
  | 'LIKE on bytes'
  | 'LIKE on documents'
  | 'Julian days'
  | 'JSON to array'
  | 'unsigned integers'
  | 'LIMIT in changes'
  | 'JOIN in changes'
  | 'OVERRIDING SYSTEM VALUE';

export type { Piece };

/** Wraps SQL text. What it gets and what it gives can stand beside any operator. */
export type Form = (text: string) => string;

/** An operand, with what is known of it. */
export interface Term {
  readonly sql: Piece;
  readonly type: ValueType | undefined;
  /** The node, unless its value had to be converted. */
  readonly node?: ExpressionNode | undefined;
  /** For a bound value, what is bound. */
  readonly constant?: DriverValue | undefined;
}

/** Date arithmetic, on operands in the usual form. */
export interface CalendarCall extends Pick<CalendarNode, 'operation' | 'units'> {
  readonly operand: Term;
  readonly args: readonly Term[];
}

/** How an aggregate is written: its name, and forms for its argument and for the whole call. */
export interface AggregateForm {
  readonly name: string;
  readonly inner?: Form | undefined;
  readonly outer?: Form | undefined;
  /** For `joined_array`: the separator, where it is the call's second argument. */
  readonly separator?: Piece | undefined;
}

/** The columns that a bulk insert fills: their quoted names, and their values one array a column. */
export interface BulkRows {
  readonly table: string;
  readonly names: readonly string[];
  readonly types?: readonly (ValueType | undefined)[] | undefined;
  readonly columns: readonly (readonly DriverValue[])[];
}

/** Where one database's SQL differs from another's. A method that gets SQL text uses it exactly once. */
export interface Dialect extends Partial<Clauses> {
  readonly name: DialectName;
  /** The name for messages. */
  readonly title: string;
  /** The missing features, each with advice. */
  readonly lacks: Readonly<Partial<Record<Feature, string>>>;
  readonly extras?: readonly Extra[] | undefined;
  readonly maxParameters: number;
  readonly maxNameBytes: number;
  /** Whether quoted names that differ only in the case of ASCII letters are the same. */
  readonly foldsNames: boolean;
  /** The collation under which a text equals only the very same text, also in case and in trailing spaces. */
  readonly binaryCollation?: string | undefined;
  /** How many values one statement of a bulk insert should carry. */
  readonly bulkValues: number;
  /** Whether an ascending order puts NULLs first by default. */
  readonly nullsFirst: boolean;
  /** Whether a parameter can stand in several places. */
  readonly numberedParameters: boolean;
  /** Whether a parameter among alternatives, as in CASE, must state its type, since it does not take that of the others. */
  readonly typedAlternatives?: boolean | undefined;
  /** Whether an operand of UNION can stand in parentheses. */
  readonly nestedCompounds: boolean;
  /** Whether RETURNING knows the table by its alias. */
  readonly aliasInReturning: boolean;
  /** The hidden columns that tell the rows of a table without a key apart. */
  readonly rowIdentity: readonly string[];
  /** Without RETURNING: the SQL for the key that the connection's last insert generated. */
  readonly lastInsertId?: string | undefined;
  readonly now: string;
  readonly noLimit: string;
  readonly explain: (analyze: boolean) => string;
  /** How it reads text: its quotes, comments, parameters and built-in functions. */
  readonly syntax: Syntax;
  /** What it brings for other packages. See `partOf`. */
  readonly parts?: readonly DatabasePart[] | undefined;

  /**
   * A query that waits for the lock with this number, and holds it until the transaction ends. Its one row has the
   * transaction's `isolation`, in lower case.
   */
  transactionLock?(id: number): string;
  /** Whether a read that locks rows sees all that is committed, however old its transaction's snapshot is. */
  readonly locksSeeLatest?: boolean | undefined;
  /**
   * Whether the CTEs of a subquery keep their first rows for every outer row, once the planner has merged that subquery
   * into its reader. Such a subquery then gets a limit, which keeps it apart.
   */
  readonly staleMergedCtes?: boolean | undefined;

  /** The database type of a column. */
  typeName(type: ValueType): string;
  /** The limits that the server enforces for a column's database type. Without it, numbers have 64 bits. */
  limitsOf?(type: ValueType): TypeLimits;
  /** What is bound for a checked value. `given` is that value as the caller gave it. */
  store(value: DriverValue, type: ValueType, purpose: Purpose, given?: unknown): DriverValue;
  storeArray(values: readonly Checked[], type: ValueType): DriverValue;
  /** A value as SQL text, for statements that take no parameters. */
  literal(value: DriverValue): string;
  /** A parameter that no column gives a type to. */
  typedParameter(text: string, type: ValueType, value: DriverValue): string;
  /** A form of a value in which `=` compares its meaning. */
  comparable(text: string, type: ValueType | undefined): string;
  /** A form of a value in which `<` and ORDER BY compare its meaning. */
  sortable(text: string, type: ValueType | undefined): string;
  /** A computed value rounded to the digits that `to` has, where the database does not see to that. */
  scaled(text: string, from: ValueType | undefined, to: ValueType | undefined): string;
  /** A cast by the database's own rules. */
  cast(operand: Piece, from: ValueType | undefined, to: ValueType): string;
  /**
   * How a value becomes one of another type, or undefined where it needs nothing. A `cast` cuts and rounds it to
   * fit, to `store` it rounds it, and to `mix` it with another value keeps all of it.
   */
  conversion(
    context: Context,
    from: ValueType | undefined,
    to: ValueType,
    reason: 'cast' | 'store' | 'mix',
  ): Form | undefined;
  /** Gives a computed integer the width that its operands had, for SQL that Relset did not write. */
  readonly narrowed: Form | undefined;
  /** An operator on numbers, of which `type` is the result. One with a single operand has no `left`. */
  arithmetic(
    context: Context,
    operator: BinaryOperator | '~',
    left: Term | undefined,
    right: Term,
    type: ValueType | undefined,
  ): string;
  calendar(context: Context, call: CalendarCall): string;
  /** Writes the comparison of two terms, where the plain operator would not compare their meaning. */
  comparison(context: Context, left: Term, right: Term): ((operator: Comparison) => string) | undefined;
  /** A column followed by a `test` such as ` is true`, where the column may hold other values than booleans. */
  readonly truthTest:
    | ((column: string, test: string, type?: ValueType, nativeType?: () => string | undefined) => string)
    | undefined;
  /** A form of the same type in which equal values are the same, for DISTINCT, GROUP BY and UNION. */
  normalForm(context: Context, type: ValueType | undefined): Form | undefined;
  /** The form to sort by. Unless `ties` matter, equal values may come in any order, which lets an index serve. */
  sortForm(context: Context, type: ValueType | undefined, ties: boolean): Form | undefined;
  /** A form in which a value is read exactly as it is stored, where the driver would get it rounded. */
  storedForm?(type: ValueType | undefined, context: Context, node: ExpressionNode): Form | undefined;
  /** What is bound for a number in an `sql` template, where the SQL `before` it would compare it with text by coercion. */
  numberInTemplate?(value: number | bigint, before: string, context: Context): DriverValue;
  /** For a database that does not know a computed term of GROUP BY or DISTINCT again in HAVING or ORDER BY: a form that it takes there. */
  groupedForm?(type: ValueType | undefined, clause: 'group' | 'distinct'): Form;
  /** For a database that lacks 'subqueries of the changed table': a query that gives the rows of one in an insert. */
  detached?(query: string): string;
  /** For a column that a recursion computes: a form of its first value that leaves room for the later ones. */
  recursiveForm?(type: ValueType | undefined): Form | undefined;
  /** One of Relset's aggregates. `joined_array` is `string_agg` of distinct values, which needs the `separator`. */
  aggregate(context: Context, name: string, type: ValueType | undefined, separator: Piece): AggregateForm;
  /** IN for a list of any length, without NULLs. With several `left` terms, a row is one item of each column. */
  among(context: Context, left: readonly Term[], columns: readonly DriverValue[][], negated: boolean): string;
  binary(operator: BinaryOperator, left: Piece, right: Piece, type: ValueType | undefined): string;
  subscript(text: string, type: ValueType | undefined, key: string | number): string;
  pattern(renderer: Renderer, node: PatternNode): string;
  /** The function to call, where the portable name does not serve this type. */
  functionName(name: string, argument: ValueType | undefined): string;
  /** Whether a function takes arguments of any type, so that a parameter must state its own. */
  takesAnyType(name: string): boolean;
  /** As `among`, for values that have one spelling and that an array can carry. */
  inList(
    renderer: Renderer,
    left: readonly Piece[],
    columns: readonly DriverValue[][],
    negated: boolean,
    types: readonly (ValueType | undefined)[],
  ): string;
  /** IN for the elements of an array expression. */
  inArray(left: string, array: string, negated: boolean, element?: ValueType): string;
  bulkRows(renderer: Renderer, rows: BulkRows): string;
  /**
   * A query for rows that `updateMany` joins, with the columns `column1`, `column2` and so on. Each has the type of
   * the table's column, and a row of NULLs may be added. The default is VALUES with a parameter for each cell.
   */
  typedRows?(renderer: Renderer, rows: BulkRows): string;
  /** For a database whose updates cannot rely on the keyword DEFAULT: reads the SQL of a column's default from the catalogue. */
  readDefault?(
    run: (text: string, values: readonly DriverValue[]) => Promise<readonly Record<string, unknown>[]>,
    table: { readonly schema: string | undefined; readonly name: string },
    column: string,
  ): Promise<string>;
}

/** Whether a database has a feature. */
export function supports(dialect: Dialect, feature: Feature): boolean {
  return dialect.lacks[feature] === undefined;
}

/** Throws an error that names the feature and the database, if it lacks the feature. */
export function requireFeature(dialect: Dialect, feature: Feature): void {
  if (!supports(dialect, feature)) throw new UnsupportedError(feature, dialect.title, dialect.lacks[feature]);
}

/** The database type that a definition names for this database, if any. */
export function declaredType({ sqlType }: ValueType, dialect: DialectName): string | undefined {
  return typeof sqlType === 'object' ? sqlType[dialect] : sqlType;
}

/** Whether a whole number meets a plain fraction. That is computed as a decimal, so that 3 times 0.1 is 0.3. */
export function isDecimalFraction(left: Term, right: Term): boolean {
  const isFraction = ({ node }: Term): boolean =>
    node?.kind === 'value' &&
    !node.type &&
    typeof node.value === 'number' &&
    Math.abs(node.value) > 1e-9 &&
    Math.abs(node.value) < 1e15;
  return (isWhole(left.type) && isFraction(right)) || (isWhole(right.type) && isFraction(left));
}

/** Rows of parameters, for VALUES. */
export function parameterRows(renderer: Renderer, columns: BulkRows['columns']): string {
  const count = columns[0]!.length;
  if (!renderer.dialect.numberedParameters && !renderer.inline) {
    // Every row reads the same, and text that is joined piece by piece would outweigh the values.
    for (let row = 0; row < count; row++) for (const values of columns) renderer.bind(values[row]!);
    const marks = `(?${', ?'.repeat(columns.length - 1)})`;
    return `values ${marks}${`, ${marks}`.repeat(count - 1)}`;
  }
  const marks = (row: number): string => columns.map((values) => renderer.bind(values[row]!)).join(', ');
  return `values ${Array.from({ length: count }, (_, row) => `(${marks(row)})`).join(', ')}`;
}

/** Bytes as hexadecimal digits. */
export function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex');
}
