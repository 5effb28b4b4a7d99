import { DatabaseError, NotFound } from '@relset/dataset';
import { col, UsageError } from '@relset/sql-ast';
import { brandClass, checkOptions, columnDefinition } from '@relset/sql-ast/plugin';
import { hasDefault } from '../constraints/filled.js';
import type { ModelPlugin } from './types.js';

/** Another writer has changed or deleted the row since the instance was read. */
export class StaleRow extends DatabaseError {
  override readonly name: string = 'StaleRow';
}
brandClass(StaleRow, 'relset.StaleRow');

/**
 * Makes a save or destroy fail with StaleRow if the row has changed since it was read. Each update raises an
 * integer column, by default `lockVersion`.
 */
export function optimisticLocking<const Column extends string = 'lockVersion'>(options?: {
  readonly column?: Column | undefined;
}): ModelPlugin<Record<NoInfer<Column>, number | bigint>> {
  checkOptions('optimisticLocking()', options, ['column']);
  const property = options?.column ?? 'lockVersion';
  return {
    name: 'optimisticLocking',
    setup({ definition }) {
      const column = columnDefinition(definition, property);
      if ((column.family !== 'integer' && column.family !== 'bigint') || column.nullable) {
        throw new UsageError(
          `optimisticLocking() needs "${property}" to be an integer that is not nullable.`,
        );
      }
      if (column.hidden) {
        throw new UsageError(
          `optimisticLocking() needs the version in every instance, so "${property}" of "${definition.name}" cannot be hidden.`,
        );
      }
      const first = !hasDefault(column) ? { [property]: column.family === 'bigint' ? 0n : 0 } : {};
      return {
        fills: [property],
        async send(statement, next) {
          const { model, instance, action, values, target } = statement;
          if (action === 'create') return await next({ ...statement, values: { ...first, ...values } });
          // The present value rather than the stored one, so that a form can send back the version that it showed.
          const version = instance[property];
          if (version === undefined) {
            throw new UsageError(`This ${model.name} was read without "${property}", which its lock needs.`);
          }
          try {
            await next({
              ...statement,
              values: { ...values, [property]: col(property).plus(1) },
              target: target.where(col(property).eq(version as never)),
            });
          } catch (error) {
            if (!(error instanceof NotFound)) throw error;
            throw new StaleRow(
              `This ${model.name} has been changed or deleted since it was read. Call reload() and try again.`,
              { table: definition.name },
            );
          }
        },
      };
    },
  };
}
