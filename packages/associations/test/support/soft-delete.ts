import { queryOf, withQuery } from '@relset/dataset/plugin';
import type { ModelPlugin } from '@relset/model';
import { storedValue } from '@relset/model/plugin';
import { revise, type TableNode, toCondition, withScope } from '@relset/sql-ast/plugin';

const LIVE = Symbol('live');

/** The least that a soft-delete plugin does: a scope on the table, and a way to lift it. */
export function softDelete(): ModelPlugin<{ deleted: boolean }, { withDeleted<D>(this: D): D }> {
  return {
    name: 'soft-delete',
    setup: () => ({
      source: (table) => withScope(table, LIVE, toCondition({ deleted: false })),
      hides: (instance) => storedValue(instance, 'deleted') === true,
      dataset: {
        withDeleted(this: never) {
          const query = queryOf(this);
          return withQuery(this, revise(query, { from: withScope(query.from as TableNode, LIVE, null) }));
        },
      },
    }),
  };
}
