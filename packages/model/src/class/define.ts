import type { AnyDatabase, AnyDataset, Database } from '@relset/dataset';
import { defineMethods, dialectOf, untyped, withMethods } from '@relset/dataset/plugin';
import { type Source, UsageError, type VisibleRow } from '@relset/sql-ast';
import { definitionOf, type MethodTable } from '@relset/sql-ast/plugin';
import { allowedValues, assignValues } from '../instance/assign.js';
import { concealing, hiddenColumns } from '../instance/hidden.js';
import { markOwnMethods, Model } from '../instance/model.js';
import { trackerFor } from '../instance/trackers.js';
import { stateOf } from '../instance/state.js';
import { destroyRows } from '../write/destroy.js';
import { columnClash, joinTrial } from './clashes.js';
import { classInfo, RECIPE } from './info.js';
import type { Recipe } from './recipe.js';
import { type Constructor, makeRoot } from './root.js';
import { statics } from './statics.js';
import type { ModelClass, ModelDatasetMethods } from './types.js';

const datasetMethods: MethodTable<ModelDatasetMethods, AnyDataset> = {
  destroy() {
    return destroyRows(this);
  },
};

function begin(instance: object, values: unknown, Class: Constructor): void {
  const info = classInfo(Class);
  stateOf(instance).status = 'new';
  if (joinTrial(info, instance) || values === undefined) return;
  assignValues(info, instance, allowedValues(info, `new ${info.name}()`, values));
}

/**
 * The base class of a model, whose instances are the rows of a table.
 *
 * @example class Album extends model(db, albums) {}
 */
export function model<
  D extends AnyDatabase,
  Row,
  Name extends string,
  Optional,
  Families = unknown,
  Generated = never,
>(
  db: D,
  table: Source<Row, Name, Optional, Families> & { readonly '~generated'?: Generated },
): ModelClass<
  Row,
  Name,
  Optional,
  VisibleRow<Row, Optional> & Model<Row, Optional>,
  D['~dataset'] & ModelDatasetMethods & { '~families'?(families: Families): void }
> &
  ([Generated] extends [never] ? unknown : { readonly '~generated': Generated });
export function model(anyDb: AnyDatabase, table: Source): unknown {
  const dialect = dialectOf(anyDb).name;
  const db = anyDb as Database;
  const definition = definitionOf(table);
  if (!definition)
    throw new UsageError('model() takes a database and a table that was defined with table().');
  const columns = [...definition.columns.values()];
  for (const column of columns) {
    const { property } = column;
    if (property in Model.prototype)
      throw columnClash(definition.name, column, `the model's own "${property}"`);
  }

  markOwnMethods();
  const trackers = new Map(columns.map((column) => [column.property, trackerFor(column, dialect)]));
  const hidden = hiddenColumns(definition);
  const root = makeRoot(trackers, hidden, begin);
  const rows = untyped(db.from(table));
  const recipe: Recipe = {
    db,
    definition,
    trackers,
    hidden,
    root,
    rows,
    withMethods: withMethods(rows, datasetMethods, 'A model'),
    names: [],
    plugins: [],
    classes: new WeakMap(),
  };
  // Not `extends`: a constructor that all models share would be slow for each of them.
  Object.setPrototypeOf(root.class.prototype, concealing(Model.prototype, hidden));
  defineMethods(root.class, statics);
  return Object.defineProperties(root.class, {
    name: { value: definition.name },
    [RECIPE]: { value: recipe },
  });
}
