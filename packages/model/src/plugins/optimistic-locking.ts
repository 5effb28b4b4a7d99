import { DatabaseError, NotFound } from '@relset/dataset';
import { col, UsageError } from '@relset/sql-ast';
import { brandClass, checkOptions, columnDefinition } from '@relset/sql-ast/plugin';
import type { ModelInfo } from '../class/model-info.js';
import { hasDefault } from '../constraints/filled.js';
import type { Instance } from '../instance/types.js';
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
      const raised = { [property]: col(property).plus(1) };
      // The present value rather than the stored one, so that a form can send back the version that it showed.
      const versionOf = ({ name }: ModelInfo, instance: Instance): number | bigint => {
        if (instance[property] !== undefined) return instance[property] as number | bigint;
        throw new UsageError(`This ${name} was read without "${property}", which its lock needs.`);
      };
      return {
        fills: [property],
        async send(statement, next) {
          const { model, instance, action, values, target } = statement;
          if (action === 'create') return await next({ ...statement, values: { ...first, ...values } });
          const current = target.where(col(property).eq(versionOf(model, instance) as never));
          await orStale(model, () =>
            next({ ...statement, values: { ...values, ...raised }, target: current }),
          );
        },
        async sendMany(update, next) {
          const { model, instances, values } = update;
          const expected = instances.map((instance) => BigInt(versionOf(model, instance)) + 1n);
          await orStale(model, () => next({ ...update, values: { ...values, ...raised } }));
          // Throwing rolls the statement back.
          if (instances.some((instance, i) => BigInt(versionOf(model, instance)) !== expected[i]))
            throw staleRow(model);
        },
      };
    },
  };
}

function staleRow({ name, definition }: ModelInfo): StaleRow {
  return new StaleRow(
    `This ${name} has been changed or deleted since it was read. Call reload() and try again.`,
    {
      table: definition.name,
    },
  );
}

async function orStale(model: ModelInfo, send: () => Promise<void>): Promise<void> {
  try {
    await send();
  } catch (error) {
    throw error instanceof NotFound ? staleRow(model) : error;
  }
}
