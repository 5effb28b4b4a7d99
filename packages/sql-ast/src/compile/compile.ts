import type { Dialect } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { type Bindings, resolveDeferred } from '../nodes/deferred.js';
import type { ColumnNode, ExpressionNode } from '../nodes/expression-nodes.js';
import { OPEN_SHAPE, outputOf, type RowShape } from '../nodes/output.js';
import { scopeOf } from '../nodes/scope.js';
import type { StatementNode, TableNode } from '../nodes/statement-nodes.js';
import type { DriverValue, ValueType } from '../values/value-type.js';
import { renderChange, renderTruncate } from './changes.js';
import { Compiler, type Hole } from './compiler.js';
import { renderRaw } from './expressions.js';
import { type Final, renderInsert, renderStored } from './insert.js';
import type { TableColumn } from './native-types.js';
import { renderQuery, renderSelect, unwrap } from './select.js';

/** A statement as a driver takes it. */
export interface Compiled {
  readonly text: string;
  readonly values: readonly DriverValue[];
  /** The rows that it gives, or null for a write that returns none. */
  readonly shape: RowShape | null;
  /** What was compiled: rewritten, and with no delayed value or placeholder left. */
  readonly statement: StatementNode;
  /** Where the conditions of `watch` stand, in the order of their values. Missing if others cannot take their places. */
  readonly holes?: readonly Hole[] | undefined;
  /** The columns whose `nativeType` would change the SQL. */
  readonly doubts?: readonly TableColumn[] | undefined;
}

/** The options of `compile`. */
export interface CompileOptions {
  readonly bindings?: Bindings | undefined;
  /** What the functions of delayed values get. */
  readonly dataset?: unknown;
  /** Conditions of the statement that a later call means to replace. */
  readonly watch?: ReadonlySet<ExpressionNode> | undefined;
  readonly rewrite?: ((statement: StatementNode) => StatementNode) | undefined;
  readonly emptyListNulls?: boolean | undefined;
  /** What the catalogue says of a column among the `doubts` of an earlier call. */
  readonly reportedType?: ((column: TableColumn) => ValueType | undefined) | undefined;
  /** Writes values as literals, for DDL, which takes no parameters. */
  readonly inline?: boolean | undefined;
}

/** Turns a statement into SQL text and the values to bind. */
export function compile(original: StatementNode, dialect: Dialect, options: CompileOptions = {}): Compiled {
  const { rewrite, bindings, dataset } = options;
  const pass = (statement: StatementNode): Compiled | undefined => {
    const c = new Compiler(dialect, options.inline === true, options.emptyListNulls === true);
    if (options.watch) [c.watched, c.holes] = [options.watch, []];
    c.reportedType = options.reportedType;
    const compiled = { text: '', values: c.values, shape: null, statement };
    compiled.text = renderStatement(c, statement, compiled);
    if (c.values.length > dialect.maxParameters) {
      throw new UsageError(
        `The statement has ${c.values.length} values, and ${dialect.title} takes ${dialect.maxParameters}. ` +
          'Pass a long list as one array, which counts as one value.',
      );
    }
    const { deferred, holes, doubts } = c;
    return deferred ? undefined : holes || doubts ? { ...compiled, holes, doubts } : compiled;
  };
  const rewritten = (statement: StatementNode): StatementNode => (rewrite ? rewrite(statement) : statement);
  // A deferred value may hold a dataset, which a rewrite must see; and a rewrite may add deferred values.
  return (
    (bindings ? undefined : pass(rewritten(original))) ??
    pass(resolveDeferred(rewritten(resolveDeferred(original, bindings, dataset)), bindings, dataset))!
  );
}

function renderStatement(c: Compiler, statement: StatementNode, final: Final): string {
  switch (statement.kind) {
    case 'insert':
      return renderInsert(c, statement, final);
    case 'update':
    case 'delete':
      return renderChange(c, statement, final);
    case 'truncate':
      return renderTruncate(c, statement);
    default: {
      const query = unwrap(statement);
      if (query.kind === 'select') return renderSelect(c, query, final);
      final.shape = query.kind === 'raw' ? OPEN_SHAPE : outputOf(query);
      return query.kind === 'raw' ? renderRaw(c, query) : renderQuery(c, query);
    }
  }
}

/**
 * An expression as DDL needs it: with values as literals, and the columns of `table` without a qualifier. With
 * `column`, it is a value for that column, as a default is.
 */
export function definitionSql(
  expression: ExpressionNode,
  dialect: Dialect,
  table?: TableNode,
  column?: ColumnNode,
): string {
  const c = new Compiler(dialect, true, false);
  const resolved = resolveDeferred(expression);
  c.scope = table && scopeOf(table);
  c.computesColumn = column !== undefined;
  return c.asDefinition(table, () => (column ? renderStored(c, column, resolved) : c.render(resolved)));
}
