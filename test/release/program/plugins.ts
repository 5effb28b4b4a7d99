// What a stranger could have published, on each of the entry points for plugins.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { AnyDataset, DatabasePlugin, Row } from '@relset/dataset';
import type { Adapter, Query, Result } from '@relset/dataset/adapter';
import {
  accessOf,
  type ExecuteHook,
  type PluginParts,
  queryOf,
  withQuery,
  withReader,
  withSetting,
} from '@relset/dataset/plugin';
import {
  homeOf,
  type Instance,
  keyOf,
  type ModelBasis,
  modelOf,
  type ModelPlugin,
  type ModelPluginParts,
  updateRow,
} from '@relset/model/plugin';
import { defineOperation, isSchemaEvent, type Operation } from '@relset/schema/plugin';
import { col, type Expression } from '@relset/sql-ast';
import {
  customExpression,
  type Node,
  quoteName,
  revise,
  toCondition,
  toNode,
  transform,
  valueNode,
  valueTypes,
  walk,
  withScope,
} from '@relset/sql-ast/plugin';

export interface BranchDatabase {
  atBranch<T>(id: number, work: () => T): T;
  /** The tables of each write, and the action of each schema change. */
  readonly journal: string[];
}

export interface BranchDataset {
  everyBranch<D extends AnyDataset>(this: D): D;
  top<D extends AnyDataset>(this: D, count: number): D;
  frozen<D extends AnyDataset>(this: D): D;
}

const BRANCH = Symbol('branch');
const FROZEN = Symbol('frozen');

export function branches(): DatabasePlugin<BranchDatabase, BranchDataset> {
  return {
    name: 'branches',
    setup(): PluginParts {
      const current = new AsyncLocalStorage<number>();
      const journal: string[] = [];
      const execute: ExecuteHook = (request, next) => {
        if (accessOf(request.statement) === 'write') journal.push(...tablesIn(request.statement));
        return next(request);
      };
      return {
        database: { atBranch: (id, work) => current.run(id, work), journal } satisfies BranchDatabase,
        dataset: {
          everyBranch() {
            return withSetting(this, BRANCH, 'every');
          },
          top(count) {
            return withQuery(this, revise(queryOf(this), { limit: valueNode(count) }));
          },
          frozen() {
            return withReader(this, FROZEN, () => ({
              afterMap: (results) => results.forEach(Object.freeze),
            }));
          },
        } satisfies BranchDataset,
        rewrite(statement, next, settings) {
          const branchId = current.getStore();
          if (branchId === undefined || settings.has(BRANCH)) return next(statement);
          return next(
            transform(statement, (node, descend) =>
              node.kind === 'table' && node.definition?.columns.has('branchId')
                ? withScope(node, BRANCH, toCondition({ branchId }))
                : descend(node),
            ),
          );
        },
        execute,
        afterDdl(event, next) {
          if (isSchemaEvent(event)) journal.push(event.operation.action);
          return next();
        },
      };
    },
  };
}

function tablesIn(root: Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => {
    if (node.kind === 'table') names.add(node.name);
  });
  return names;
}

/** Where a part starts in a text, counted from 1. */
export function positionOf(text: Expression<string>, part: string): Expression<number> {
  return customExpression<number>(
    'positionOf',
    [toNode(text), toNode(part)],
    valueTypes.integer,
    (renderer, children) => {
      const name = renderer.dialect.name === 'postgres' ? 'strpos' : 'instr';
      return `${name}(${children.map((child) => renderer.render(child)).join(', ')})`;
    },
  );
}

const dropCounter = defineOperation<string>({
  action: 'dropCounter',
  perform: (name, ddl) => ddl.run(`drop table ${quoteName(ddl.dialect, name)}`),
});

export const createCounter: (name: string) => Operation<string> = defineOperation<string>({
  action: 'createCounter',
  perform: (name, ddl) => ddl.run(`create table ${quoteName(ddl.dialect, name)} (n integer)`),
  reverse: (name) => [dropCounter(name)],
});

export interface Stocked {
  restock(copies: number): Promise<void>;
  address(): string;
}

export function stocked(
  saves: string[],
): ModelPlugin<{ copies: number }, unknown, Stocked, { tableName(): string }> {
  return {
    name: 'stocked',
    setup: ({ definition }: ModelBasis): ModelPluginParts => ({
      instance: {
        restock(this: Instance, copies: number) {
          return updateRow(this, { copies: col('copies').plus(copies) }, 'restock');
        },
        address(this: Instance) {
          return [homeOf(this), modelOf(this).name, keyOf(this)].join('/');
        },
      },
      statics: { tableName: () => definition.name },
      async save(write, next) {
        await next(write);
        saves.push(write.action);
      },
      serialize: ({ lockVersion: _, ...data }: Row) => data,
    }),
  };
}

/** An adapter with only the members that the release requires, which leaves the work to another. */
export function relay(inner: Adapter): Adapter {
  return {
    dialect: inner.dialect,
    identity: inner.identity,
    query: (query: Query): Promise<Result> => inner.query(query),
    openCursor: (query) => inner.openCursor(query),
    acquire: (signal) => inner.acquire(signal),
    begin: (mode) => inner.begin(mode),
    close: () => inner.close(),
    columnTypes: (table, run) => inner.columnTypes(table, run),
    decode: (stored, shape) => inner.decode(stored, shape),
    decoder: (type, label) => inner.decoder(type, label),
    typeOf: (field) => inner.typeOf(field),
  };
}
