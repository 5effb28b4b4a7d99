import type { AnyDataset } from '@relset/dataset';
import { isDataset, queryOf, type UntypedDataset } from '@relset/dataset/plugin';
import { type Instance, isInstance, modelOf, storedValue } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  expression,
  type ExpressionNode,
  FALSE,
  kindOf,
  logicNode,
  node,
  nodeOf,
  revise,
  selectNode,
  type SelectNode,
  subqueryNode,
  type TableDefinition,
} from '@relset/sql-ast/plugin';
import type { Association, Route } from '../contract.js';
import { keysAmong, keySelections, rowOf } from '../keys/conditions.js';
import { sameTable } from '../keys/inference.js';
import { associationOf } from '../registry.js';
import { hasRowIn, hasTargets, takesRoute } from '../sql/existence.js';
import { sliceOf } from '../sql/limit-strategies.js';
import { allOwners } from '../sql/owners.js';
import { columnsOf, isLimited, onlyKeys, pin, primaryKeyOf } from '../sql/queries.js';
import { callbackResult } from '../sql/refinement.js';
import { routesFor, type Targets, targetsOf } from '../sql/targets.js';

/** Narrows targets, given the columns of their primary key and those that equal the owner's. */
type Choice = (key: readonly ExpressionNode[], owner: readonly ExpressionNode[]) => ExpressionNode;

function isIn(left: readonly ExpressionNode[], right: SelectNode): ExpressionNode {
  return node({ kind: 'in', left: rowOf(left), right, negated: false });
}

/** Whether an owner has one of some chosen targets, among those that the association's limit leaves it. */
function hasChosen(call: string, targets: Targets, owners: SelectNode, choose: Choice): ExpressionNode {
  const { target, ownerKey, pairing } = targets.route;
  const key = primaryKeyOf(targets.query.from);
  if (key.length === 0)
    throw new UsageError(`${call}() cannot pick among rows of ${target.name}, which has no primary key.`);
  const owner = columnsOf(owners.from!, ownerKey);
  const { query, keys } = sliceOf(targets, allOwners(pairing, owners, owner));
  if (!isLimited(targets.query))
    return hasRowIn(targets, { keys, query: pin(query, choose(key, keys)) }, owner);
  const { primaryKey } = target.definition;
  const source = subqueryNode(onlyKeys(query, [...keys, ...columnsOf(query.from!, primaryKey)]), '_rf');
  const columns = keySelections([...keys, ...key]).map(({ name }) => columnOf(source, name));
  const [ownerPart, keyPart] = [columns.slice(0, keys.length), columns.slice(keys.length)];
  return hasRowIn(
    targets,
    { keys: ownerPart, query: selectNode(source, { where: choose(keyPart, ownerPart) }) },
    owner,
  );
}

function byCallback(
  call: string,
  own: Targets,
  owners: SelectNode,
  callback: (dataset: never) => unknown,
): ExpressionNode {
  const { association, route } = own;
  const refine = (dataset: UntypedDataset): UntypedDataset =>
    callbackResult(`The callback of ${call}()`, association, callback, dataset);
  if (!isLimited(own.query)) return hasTargets(targetsOf(association, route, refine), owners);
  // The callback asks about the rows that the association holds, so it applies after the limit.
  const asked = targetsOf({ ...association, many: true }, route, (dataset) => refine(dataset.unlimited()));
  const all = allOwners(route.pairing, owners, columnsOf(owners.from!, route.ownerKey));
  const { query, keys } = sliceOf({ ...asked, labelled: own.labelled }, all);
  const matches = onlyKeys(query, [...keys, ...columnsOf(query.from!, route.target.definition.primaryKey)]);
  const held = { ...own, strategy: asked.strategy, query: revise(own.query, { from: asked.query.from }) };
  return hasChosen(call, held, owners, (key, owner) => isIn([...owner, ...key], matches));
}

function tableOfDataset(dataset: AnyDataset): TableDefinition | undefined {
  const { from } = queryOf(dataset);
  return from?.kind === 'table' ? from.definition : undefined;
}

function byDataset(call: string, own: Targets, owners: SelectNode, dataset: AnyDataset): ExpressionNode {
  const query = nodeOf(dataset) as SelectNode;
  const columns = keySelections(columnsOf(query.from!, own.route.target.definition.primaryKey));
  const whole = subqueryNode(query, query.from!.alias);
  // Another select list would change which rows a DISTINCT with a limit gives.
  const keys = query.distinct
    ? selectNode(whole, { columns: keySelections(columnsOf(whole, own.route.target.definition.primaryKey)) })
    : revise(query, { columns });
  return hasChosen(call, own, owners, (key) => isIn(key, keys));
}

function byInstances(
  call: string,
  own: Targets,
  owners: SelectNode,
  records: readonly Instance[],
): ExpressionNode {
  const { primaryKey } = own.route.target.definition;
  const values = records.map((record) => {
    const parts = primaryKey.map((name) => storedValue(record, name));
    if (parts.includes(undefined))
      throw new UsageError(
        `${call}() takes saved instances with their primary key, and this ${modelOf(record).name} is none.`,
      );
    return parts.length === 1 ? parts[0] : parts;
  });
  return hasChosen(call, own, owners, (key) => keysAmong(key, values));
}

function routeCondition(
  call: string,
  association: Association,
  route: Route,
  owners: SelectNode,
  given: unknown[],
): ExpressionNode {
  const own = targetsOf(association, route);
  const [chosen] = given;
  if (given.length === 0) return hasTargets(own, owners);
  if (typeof chosen === 'function')
    return byCallback(call, own, owners, chosen as (dataset: never) => unknown);
  const { definition } = route.target;
  if (isDataset(chosen)) {
    const table = tableOfDataset(chosen);
    return !table || sameTable(table, definition) ? byDataset(call, own, owners, chosen) : FALSE;
  }
  const records = ([chosen].flat() as Instance[]).filter((each) =>
    sameTable(modelOf(each).definition, definition),
  );
  return records.length > 0 ? byInstances(call, own, owners, records) : FALSE;
}

function checkChosen(call: string, { targets, title }: Association, chosen: unknown): void {
  if (typeof chosen === 'function') return;
  const fits = (table: TableDefinition): boolean =>
    targets.some(({ definition }) => sameTable(definition, table));
  const misfit = isDataset(chosen)
    ? [tableOfDataset(chosen)].flatMap((table) =>
        (table ? fits(table) : targets.length === 1) ? [] : 'a dataset of another table',
      )
    : [chosen]
        .flat()
        .flatMap((each) =>
          !isInstance(each)
            ? kindOf(each)
            : fits(modelOf(each).definition)
              ? []
              : `an instance of ${modelOf(each).name}`,
        );
  if (misfit.length === 0) return;
  const names = targets.map(({ name }) => name).join(' or ');
  throw new UsageError(
    `${call}() takes for ${title} an instance, a list or a dataset of ${names}, or a callback, but got ${misfit[0]}.`,
  );
}

function condition(call: string, dataset: UntypedDataset, name: unknown, given: unknown[]): ExpressionNode {
  const association = associationOf(modelOf(dataset), name);
  const routes = routesFor(call, association);
  if (given.length > 0) checkChosen(call, association, given[0]);
  const owners = queryOf(dataset);
  const own = (property: string): ExpressionNode => columnOf(owners.from!, property);
  return logicNode(
    'or',
    routes.map((route) =>
      logicNode('and', [takesRoute(route, own), routeCondition(call, association, route, owners, given)]),
    ),
  );
}

export function whereRelated(this: UntypedDataset, name: unknown, ...given: unknown[]): UntypedDataset {
  return this.where(expression(condition('whereRelated', this, name, given)));
}

export function excludeRelated(this: UntypedDataset, name: unknown, ...given: unknown[]): UntypedDataset {
  return this.exclude(expression(condition('excludeRelated', this, name, given)));
}
