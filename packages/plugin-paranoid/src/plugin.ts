import type { UntypedDataset } from '@relset/dataset/plugin';
import {
  destroyInstance,
  destroyRows,
  type Instance,
  modelOf,
  type ModelPlugin,
  type ModelPluginParts,
  relationsOf,
  storedValue,
} from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, type MethodTable, toCondition, withScope } from '@relset/sql-ast/plugin';
import { recoverRows, softDeleteRows } from './bulk-writes.js';
import { recoverInstance, softDeleteInstance } from './instance-writes.js';
import { MARKING, Marking, markingOf } from './marking.js';
import type { ParanoidDataset, ParanoidInstance, ParanoidOptions } from './types.js';
import { keepOnly, SCOPE, withoutChoice, withoutScope } from './visibility.js';

const HARD = Symbol.for('relset.paranoid.hardDestroy');
const OPTIONS = ['column', 'deletedBy', 'liveValue', 'cascade', 'defaultScope', 'softDeleteOnDestroy'];

/** Soft delete: a row is marked with the time of its deletion, and can be recovered. */
export function paranoid<const Column extends string = 'deletedAt', const By extends string = never>(
  options: ParanoidOptions<Column, By> = {},
): ModelPlugin<
  Record<NoInfer<Column>, Date | string | null> & Record<NoInfer<By>, unknown>,
  ParanoidDataset<NoInfer<By>>,
  ParanoidInstance<NoInfer<By>>
> {
  checkOptions('paranoid()', options, OPTIONS);
  return {
    name: 'paranoid',
    setup({ definition }) {
      const marking = new Marking(definition, options);
      return {
        ...common(marking),
        ...(options.defaultScope && hiding(marking)),
        ...(options.softDeleteOnDestroy && softDestroying),
      };
    },
  };
}

function common(marking: Marking): ModelPluginParts {
  const { column, liveValue, cascade } = marking;
  return {
    instance: instanceMethods,
    dataset: datasetMethods,
    statics: { [MARKING]: marking },
    fills: liveValue === null ? [] : [column],
    initialize(model) {
      if (cascade.length === 0 || relationsOf(model)) return;
      throw new UsageError(
        `The option cascade of paranoid() needs associations, and ${model.name} has none.`,
      );
    },
    sendMany: (update, next) => next(update),
    send: (statement, next) =>
      statement.action === 'create' && liveValue !== null
        ? next({ ...statement, values: { [column]: liveValue, ...statement.values } })
        : next(statement),
  };
}

function hiding(marking: Marking): ModelPluginParts {
  return {
    source: (table) => withScope(table, SCOPE, toCondition(marking.live())),
    hides(instance) {
      const stamp = storedValue(instance, marking.column);
      return stamp === undefined ? marking.hidden : !marking.isLive(stamp);
    },
  };
}

const softDestroying: ModelPluginParts = {
  destroy(write, next) {
    if (write.note === HARD) return next(write);
    return next({
      ...write,
      instead: async () => void (await softDeleteInstance(write.instance, undefined)),
    });
  },
};

function authorOf(subject: object, options: { by?: unknown } | undefined): unknown {
  checkOptions('softDelete()', options, ['by']);
  if (options?.by === undefined || markingOf(modelOf(subject))!.deletedBy !== undefined) return options?.by;
  throw new UsageError('softDelete({ by }) has no column to write to. Name one in paranoid({ deletedBy }).');
}

const instanceMethods: MethodTable<ParanoidInstance<string>, Instance> = {
  get isDeleted(): boolean {
    const model = modelOf(this);
    const marking = markingOf(model)!;
    const value = this[marking.column];
    if (value !== undefined || this.isNew) return !marking.isLive(value ?? null);
    throw new UsageError(`This ${model.name} was read without "${marking.column}", which isDeleted needs.`);
  },
  async softDelete(options?: { by?: unknown }): Promise<boolean> {
    return await softDeleteInstance(this, authorOf(this, options));
  },
  recover(): Promise<boolean> {
    return recoverInstance(this);
  },
  hardDestroy(): Promise<void> {
    return destroyInstance(this, HARD);
  },
};

const datasetMethods: MethodTable<ParanoidDataset<string>, UntypedDataset> = {
  notDeleted(): UntypedDataset {
    return keepOnly(withoutChoice(this), 'live');
  },
  deleted(): UntypedDataset {
    return keepOnly(withoutScope(withoutChoice(this)), 'deleted');
  },
  withDeleted(): UntypedDataset {
    return withoutScope(withoutChoice(this));
  },
  async softDelete(options?: { by?: unknown }): Promise<unknown> {
    return await softDeleteRows(this, authorOf(this, options));
  },
  recover(): Promise<unknown> {
    return recoverRows(this);
  },
  hardDestroy(): Promise<number> {
    return destroyRows(this, HARD);
  },
};
