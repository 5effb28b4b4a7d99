import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, columnDefinition } from '@relset/sql-ast/plugin';
import type { ModelPlugin } from './types.js';

/** The options of `timestamps`. false does without that column. */
export interface TimestampOptions<Created, Updated> {
  /** Set by a create. The default is `createdAt`. */
  readonly created?: Created | undefined;
  /** Set by a create and by every update. The default is `updatedAt`. */
  readonly updated?: Updated | undefined;
}

/** Keeps the times of a row's creation and last change. A value that you set yourself wins. */
export function timestamps<
  const Created extends string | false = 'createdAt',
  const Updated extends string | false = 'updatedAt',
>(
  options?: TimestampOptions<Created, Updated>,
): ModelPlugin<Record<NoInfer<Exclude<Created | Updated, false>>, Date | string | null>> {
  checkOptions('timestamps()', options, ['created', 'updated']);
  const { created = 'createdAt', updated = 'updatedAt' } = options ?? {};
  return {
    name: 'timestamps',
    setup({ definition }) {
      const columnsOf = (...names: (string | false)[]): string[] => names.filter((name) => name !== false);
      const stamped = { create: columnsOf(created, updated), update: columnsOf(updated), destroy: [] };
      for (const name of stamped.create) {
        if (columnDefinition(definition, name).family === 'timestamp') continue;
        throw new UsageError(`timestamps() needs "${name}" of "${definition.name}" to be a t.timestamp().`);
      }
      const withStamps = (names: readonly string[], values: Readonly<Row>): Row => {
        const now = new Date();
        const stamps: Row = {};
        for (const name of names)
          stamps[name] = definition.columns.get(name)!.asString ? now.toISOString() : now;
        return { ...stamps, ...values };
      };
      return {
        updatedColumn: stamped.update[0],
        fills: stamped.create,
        send: (statement, next) =>
          next({ ...statement, values: withStamps(stamped[statement.action], statement.values) }),
        sendMany: (update, next) => next({ ...update, values: withStamps(stamped.update, update.values) }),
      };
    },
  };
}
