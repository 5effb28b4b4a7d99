import type { AnyDataset, Database, Row } from '@relset/dataset';
import {
  isDataset,
  queryOf,
  settingOf,
  type UntypedDataset,
  withQuery,
  withRowsMapper,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf, revise, type TableDefinition, type TableNode } from '@relset/sql-ast/plugin';
import { columnCopier, type CopyColumns } from '../instance/copy-columns.js';
import { coverOwnToJson } from '../instance/json.js';
import type { AnyModel } from './any-model.js';
import { checkClass } from './clashes.js';
import { instancesOf } from './instantiate.js';
import { modelName } from './name.js';
import type { Info, Recipe } from './recipe.js';
import type { Constructor } from './root.js';

export const RECIPE: unique symbol = Symbol.for('relset.model.recipe');
const MODEL: unique symbol = Symbol.for('relset.model');

class ClassInfo implements Info {
  readonly class: AnyModel;
  readonly name: string;
  readonly db: Database;
  readonly definition: TableDefinition;
  readonly rows: UntypedDataset;
  readonly trackers: Info['trackers'];
  readonly plugins: Info['plugins'];
  fields: readonly string[] = [];
  #source: TableNode | undefined;
  #dataset: UntypedDataset | undefined;
  #copyColumns: CopyColumns | undefined;

  constructor(
    readonly construct: Constructor,
    readonly recipe: Recipe,
  ) {
    this.class = construct as unknown as AnyModel;
    this.name = modelName(construct.name, recipe.definition.name);
    ({ db: this.db, definition: this.definition, rows: this.rows } = recipe);
    ({ trackers: this.trackers, plugins: this.plugins } = recipe);
  }

  get source(): TableNode {
    return (this.#source ??= this.plugins.reduce(
      (table, parts) => parts.source?.(table, this) ?? table,
      queryOf(this.rows).from as TableNode,
    ));
  }

  get dataset(): UntypedDataset {
    return (this.#dataset ??= this.#makeDataset());
  }

  get copyColumns(): CopyColumns {
    return (this.#copyColumns ??= columnCopier(
      [...this.trackers.keys()].filter((name) => !this.recipe.hidden.includes(name)),
    ));
  }

  #makeDataset(): UntypedDataset {
    const { withMethods } = this.recipe;
    const scoped = withQuery(withMethods, revise(queryOf(withMethods), { from: this.source }));
    const mapper = (rows: Row[], dataset: AnyDataset): unknown[] => instancesOf(this, rows, dataset);
    return this.plugins.reduce(
      (dataset, parts) => parts.query?.(dataset, this) ?? dataset,
      withRowsMapper(withSetting(scoped, MODEL, this), mapper),
    );
  }
}

export function recipeOf(value: unknown): Recipe | undefined {
  return typeof value === 'function' ? (value as { [RECIPE]?: Recipe })[RECIPE] : undefined;
}

export function classInfo(Class: unknown): Info {
  const recipe = recipeOf(Class);
  if (!recipe) throw new UsageError(`Expected a model class, but got ${kindOf(Class)}.`);
  return recipe.classes.get(Class as object) ?? initialize(Class as Constructor, recipe);
}

function initialize(Class: Constructor, recipe: Recipe): Info {
  const info = new ClassInfo(Class, recipe);
  // Known from here on, so that models which refer to each other do not start one another for ever.
  recipe.classes.set(Class, info);
  try {
    checkClass(info);
    coverOwnToJson(info);
    for (const parts of recipe.plugins) parts.initialize?.(info);
  } catch (error) {
    recipe.classes.delete(Class);
    throw error;
  }
  return info;
}

export function infoOf(instance: object): Info {
  return classInfo(instance.constructor);
}

/** The model of a dataset that was derived from `query()`. */
export function datasetInfo(dataset: AnyDataset): Info | undefined {
  return isDataset(dataset) ? settingOf<Info>(dataset, MODEL) : undefined;
}
