import { UsageError } from '../errors.js';
import { didYouMean } from '../messages.js';
import { list, nameNode, node, NONE } from './build.js';
import type { ColumnNode, ExpressionNode, NameNode } from './expression-nodes.js';
import { outputOf } from './output.js';
import type { CteNode, JoinNode, QueryNode, SourceNode, TableNode } from './statement-nodes.js';

/** The sources that a name can refer to: those of one query, and then those of the queries around it. */
export interface Scope {
  readonly from: SourceNode | null;
  readonly joins: readonly JoinNode[];
  readonly with: readonly CteNode[];
  readonly outer?: Scope | undefined;
}

/** The columns of a source by property name. An `open` source has others too, which only the database knows. */
export interface SourceColumns {
  readonly columns: ReadonlyMap<string, ColumnNode>;
  readonly open: boolean;
}

const UNKNOWN: SourceColumns = { columns: new Map(), open: true };
const known = new WeakMap<SourceNode, SourceColumns>();
const knownAlone = new WeakMap<SourceNode, SourceColumns>();

export function scopeOf(from: SourceNode | null, outer?: Scope, joins: readonly JoinNode[] = NONE): Scope {
  return { from, joins, with: NONE, outer };
}

export function innerScope(query: Scope, outer: Scope | undefined): Scope {
  return outer ? { from: query.from, joins: query.joins, with: query.with, outer } : query;
}

/** The scope of a CTE's body: the CTEs before it, and itself if it is recursive. */
export function cteScope(scope: Scope, cte: CteNode, withItself: boolean): Scope {
  const visible = scope.with.slice(0, scope.with.indexOf(cte) + (withItself ? 1 : 0));
  return { from: null, joins: NONE, with: visible, outer: scope.outer };
}

/** The CTE that a source stands for, with the scope that declares it. */
export function findCte(
  source: SourceNode,
  from: Scope | undefined,
): { cte: CteNode; scope: Scope } | undefined {
  if (source.kind === 'table' && source.schema !== undefined) return undefined;
  for (let scope = from; scope; scope = scope.outer) {
    for (let i = 0; i < scope.with.length; i++) {
      const cte = scope.with[i]!;
      if (cte.name !== source.name) continue;
      if (source.kind === 'table' || (cte.replaces && (!cte.origin || cte.origin === source.origin)))
        return { cte, scope };
    }
  }
  return undefined;
}

/** Whether a source's columns go by their property names in SQL, as those of a dataset do. */
export function isDerived(source: SourceNode, scope: Scope): boolean {
  if (source.kind === 'subquery') return true;
  const found = findCte(source, scope);
  return found !== undefined && found.cte.query.kind !== 'raw';
}

/** The columns of a table, subquery or CTE. */
export function sourceColumns(source: SourceNode, scope?: Scope): SourceColumns {
  if (source.kind === 'table') {
    if (source.definition) return definedColumns(source);
    const found = findCte(source, scope);
    if (!found) return UNKNOWN;
    const { cte } = found;
    const anchor = cte.recursive && cte.query.kind === 'compound' ? cte.query.queries[0]! : cte.query;
    return derivedColumns(source.alias, anchor, cteScope(found.scope, cte, false), cte.columns);
  }
  const before = scope && scopeBefore(source, scope);
  const alone = seesNothing(before);
  let columns = known.get(source) ?? (alone ? knownAlone.get(source) : undefined);
  if (columns) return columns;
  columns = derivedColumns(source.alias, source.query, before);
  // What is open or untyped here may be known under other CTEs.
  if (!columns.open && [...columns.columns.values()].every((column) => column.type))
    known.set(source, columns);
  else if (alone) knownAlone.set(source, columns);
  return columns;
}

function seesNothing(scope: Scope | undefined): boolean {
  return !scope || (!scope.from && scope.with.length === 0 && seesNothing(scope.outer));
}

/** What a subquery in FROM can see: CTEs, outer queries and, if it is lateral, the sources before it. */
export function scopeBefore(source: SourceNode, scope: Scope): Scope {
  const index =
    source.kind === 'subquery' && source.lateral ? scope.joins.findIndex((j) => j.source === source) : -1;
  if (index < 0) return { from: null, joins: NONE, with: scope.with, outer: scope.outer };
  return { from: scope.from, joins: scope.joins.slice(0, index), with: scope.with, outer: scope.outer };
}

function definedColumns(source: TableNode): SourceColumns {
  const definition = source.definition!;
  if (source.alias === definition.name) return definition.source;
  let columns = known.get(source);
  if (!columns) {
    const renamed = [...definition.source.columns.values()].map((column) =>
      node({ ...column, table: source.alias }),
    );
    known.set(source, (columns = { columns: byProperty(renamed), open: false }));
  }
  return columns;
}

function derivedColumns(
  table: string,
  query: QueryNode,
  scope?: Scope,
  names?: readonly string[],
): SourceColumns {
  const output = outputOf(query, scope);
  const columns = (names ?? output.columns.map((column) => column.name)).map((name, index) => {
    const type = names && output.open ? undefined : output.columns[index]?.type;
    return node({ kind: 'column', table, property: name, name, type });
  });
  return { columns: byProperty(columns), open: output.open && !names };
}

function byProperty(columns: readonly ColumnNode[]): ReadonlyMap<string, ColumnNode> {
  return new Map(columns.map((column) => [column.property, column]));
}

/** The sources of one query, in order. */
export function sourcesOf(scope: Scope): SourceNode[] {
  return scope.from ? [scope.from, ...scope.joins.map((join) => join.source)] : [];
}

/** The source of one query that has this alias. */
export function findSource(scope: Scope, alias: string): SourceNode | undefined {
  if (scope.from?.alias === alias) return scope.from;
  return scope.joins.find((join) => join.source.alias === alias)?.source;
}

/** A column among one query's own sources. The main source comes first; two joined ones are ambiguous. */
export function findColumn(scope: Scope, property: string): ExpressionNode | undefined {
  if (!scope.from) return undefined;
  const main = sourceColumns(scope.from, scope).columns.get(property);
  let found: ExpressionNode | undefined = main;
  for (let i = 0; i < scope.joins.length; i++) {
    const join = scope.joins[i]!;
    const { columns, open } = sourceColumns(join.source, scope);
    const other = columns.get(property);
    if (join.using?.includes(property)) {
      found &&= mergeUsing(join, found, other ?? nameNode(property, join.source.alias));
    } else if (other && !open && !main) {
      if (found) {
        throw new UsageError(
          `More than one joined table has a column "${property}". Say which, as in col('${join.source.alias}', '${property}').`,
        );
      }
      found = other;
    } else if (other && !found) {
      found = other;
    }
  }
  // The main source may have the column too, and only the database can tell.
  return !main && sourceColumns(scope.from, scope).open ? undefined : found;
}

function mergeUsing(join: JoinNode, left: ExpressionNode, right: ExpressionNode): ExpressionNode {
  if (join.type === 'right') return right;
  if (join.type !== 'full') return left;
  return node({ kind: 'call', name: 'coalesce', args: list([left, right]), returns: 'common' });
}

export function isOpen(scope: Scope): boolean {
  return sourcesOf(scope).some((source) => sourceColumns(source, scope).open);
}

/** A column of one query's own sources, by property name. Throws for a name that none of them can have. */
export function resolveColumn(scope: Scope, property: string): ExpressionNode {
  const found = findColumn(scope, property);
  if (found) return found;
  if (isOpen(scope)) return node({ kind: 'name', table: undefined, property, own: true });
  throw noSuchColumn(property, sourcesOf(scope), scope);
}

/** A column of one source, by property name. */
export function columnOf(source: SourceNode, property: string, scope?: Scope): ColumnNode {
  const { columns, open } = sourceColumns(source, scope);
  const found = columns.get(property);
  if (found) return found;
  if (!open) throw noSuchColumn(property, [source], scope);
  return node({ kind: 'column', table: source.alias, property, name: property, type: undefined });
}

/** What a name means, from the innermost query outwards. Gives undefined where only the database knows. */
export function lookUp({ table, property }: NameNode, from: Scope): ExpressionNode | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.outer) {
    if (table === undefined) {
      const found = findColumn(scope, property);
      if (found || isOpen(scope)) return found;
    } else {
      const source = findSource(scope, table);
      if (source) return columnOf(source, property, scope);
    }
  }
  return undefined;
}

export function noSuchColumn(property: string, sources: readonly SourceNode[], scope?: Scope): UsageError {
  const names = sources.flatMap((source) => [...sourceColumns(source, scope).columns.keys()]);
  const subject = sources.map((source) => `"${source.alias}"`).join(' or ');
  return new UsageError(
    `There is no column "${property}" in ${subject || 'this query'}.${didYouMean(property, names)}`,
  );
}
