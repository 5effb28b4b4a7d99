import type { Row } from '@relset/dataset';
import { queryOf, withQuery } from '@relset/dataset/plugin';
import { isModel, type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  aliasNode,
  checkOptions,
  isPlainObject,
  kindOf,
  logicNode,
  revise,
  SOURCE,
  sourceOf,
  type TableNode,
} from '@relset/sql-ast/plugin';
import type { Resolution, Route, ThroughTable } from '../contract.js';
import { keysAre } from '../keys/conditions.js';
import { columnList, isUnique, keyPair } from '../keys/inference.js';
import { keysMatch } from '../keys/matching.js';
import { pairingOf } from '../keys/pair-keys.js';
import { sharesConnections } from '../models.js';
import { columnsOf, joinNode } from '../sql/queries.js';
import type { Settings } from './settings.js';

export const STEP_OPTIONS = ['through', 'leftKey', 'rightKey', 'throughValues'];

function isSource(value: unknown): boolean {
  return isModel(value) || (typeof value === 'object' && value !== null && SOURCE in value);
}

/** The steps of a list, each of which is a table, a model or the options of a step. */
export function listedSteps(through: unknown): Settings[] {
  if (!Array.isArray(through) || through.length === 0)
    throw new UsageError(`through is a list of steps, as in [{ through, leftKey, rightKey }].`);
  return through.map((step: unknown) => {
    if (isSource(step) || !isPlainObject(step)) return { through: step };
    checkOptions('A step', step, STEP_OPTIONS);
    return step;
  });
}

/** Each step's table, under an alias that is its alone. */
function tablesOf(target: ModelInfo, steps: readonly Settings[]): TableNode[] {
  const taken = new Set([target.source.alias]);
  return steps.map(({ through }, index) => {
    const table = isSource(through) ? sourceOf(through) : undefined;
    if (table?.kind !== 'table' || !table.definition)
      throw new UsageError(`through is a defined table or a model class, but got ${kindOf(through)}.`);
    if (isModel(through) && !sharesConnections(modelOf(through), target))
      throw new UsageError(
        `${modelOf(through).name} cannot be joined: it is in another database than ${target.name}.`,
      );
    if (taken.has(table.alias)) return aliasNode(table, `_rt${index}`);
    taken.add(table.alias);
    return table;
  });
}

function routeOver(
  owner: ModelInfo,
  target: ModelInfo,
  steps: readonly ThroughTable[],
  ownerKey: readonly string[],
  targetKey: readonly string[],
): Route {
  let beyond = columnsOf(target.source, targetKey);
  const joins = steps.toReversed().map(({ table, leftKey, rightKey, onward, values }) => {
    const linked = keysMatch(onward, columnsOf(table, rightKey), beyond);
    const fixed = keysAre(columnsOf(table, Object.keys(values)), Object.values(values));
    beyond = columnsOf(table, leftKey);
    return joinNode('inner', table, logicNode('and', [linked, fixed]));
  });
  return {
    target,
    ownerKey,
    keys: beyond,
    pairing: pairingOf(
      target.db,
      { table: steps[0]!.table, key: steps[0]!.leftKey },
      { table: owner.source, key: ownerKey },
      { referenced: 'given', joinable: sharesConnections(owner, target) },
    ),
    single:
      isUnique(target.definition, targetKey) &&
      steps.every(({ table, leftKey, values }) =>
        isUnique(table.definition!, [...leftKey, ...Object.keys(values)]),
      ),
    open() {
      const query = queryOf(target.dataset);
      return withQuery(target.dataset, revise(query, { joins: [...joins, ...query.joins] }));
    },
  };
}

/** Works out the keys between the owner, each of the tables that it goes through, and the target. */
export function resolvePath(
  owner: ModelInfo,
  target: ModelInfo,
  given: readonly Settings[],
  options: Settings,
): Resolution {
  const tables = tablesOf(target, given);
  const lefts = tables.map(({ definition }, i) =>
    keyPair(definition!, i === 0 ? owner.definition : tables[i - 1]!.definition!, {
      names: ['leftKey', i === 0 ? 'leftPrimaryKey' : 'rightKey'],
      key: given[i]!.leftKey,
      primaryKey: i === 0 ? options.leftPrimaryKey : given[i - 1]!.rightKey,
      taken: columnList('rightKey', definition!, given[i]!.rightKey),
      eitherWay: true,
    }),
  );
  const last = tables.at(-1)!.definition!;
  const right = keyPair(last, target.definition, {
    names: ['rightKey', 'rightPrimaryKey'],
    key: given.at(-1)!.rightKey,
    primaryKey: options.rightPrimaryKey,
    taken: lefts.at(-1)!.key,
    eitherWay: true,
  });
  if (options.throughColumns) columnList('throughColumns', last, options.throughColumns);
  const steps = tables.map((table, i): ThroughTable => {
    const { through, throughValues } = given[i]!;
    const rightKey = lefts[i + 1]?.primaryKey ?? right.key;
    const next = { table: tables[i + 1] ?? target.source, key: lefts[i + 1]?.key ?? right.primaryKey };
    return {
      model: isModel(through) ? modelOf(through) : undefined,
      table,
      leftKey: lefts[i]!.key,
      rightKey,
      onward: pairingOf(target.db, { table, key: rightKey }, next, { referenced: 'given' }),
      values: (throughValues ?? {}) as Row,
    };
  });
  const [ownerKey, targetKey] = [lefts[0]!.primaryKey, right.primaryKey];
  const listed = Array.isArray(options.through);
  const named = steps.map(({ leftKey, rightKey }, i) => ({ ...given[i], leftKey, rightKey }));
  // Otherwise the table holds things in their own right, such as clients, which add and remove must leave alone.
  const isLink = !listed && isUnique(owner.definition, ownerKey) && isUnique(target.definition, targetKey);
  return {
    routes: [routeOver(owner, target, steps, ownerKey, targetKey)],
    dependsOn: ownerKey,
    steps,
    tie: isLink ? { in: 'link', step: steps[0]!, targetKey } : undefined,
    inferred: {
      ...(listed ? { through: named } : named[0]),
      leftPrimaryKey: ownerKey,
      rightPrimaryKey: targetKey,
    },
  };
}
