import type { Database } from '@relset/dataset';
import { adaptersOf, dialectOf } from '@relset/dataset/plugin';
import { type Instance, keyOf, modelOf, type ModelPlugin, parseKey } from '@relset/model/plugin';
import { delay, type Source, UsageError } from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  expression,
  type MethodTable,
  sourceOf,
  type TableNode,
  tableOf,
  toCondition,
  withScope,
} from '@relset/sql-ast/plugin';
import { Copies, warn } from './copies.js';
import { createTable } from './create-table.js';
import { archivePartOf } from './databases.js';
import { formatOf } from './format.js';
import type { ArchiveOptions, ArchiveStatics } from './types.js';
import { visibleCopies } from './visibility.js';

const VISIBLE = Symbol.for('relset.archive.visible');

function warnOfLoss(error: unknown, instance: object): void {
  warn(`A ${modelOf(instance).name} was destroyed without a copy`, error);
}

/** Stores an exact copy of each destroyed row in a second database. */
export function archive(options: ArchiveOptions): ModelPlugin<unknown, unknown, unknown, ArchiveStatics> {
  checkOptions('archive()', options, ['to', 'table', 'onFailure', 'onError']);
  if (!options?.to)
    throw new UsageError('archive() needs the second database, as in archive({ to: otherDb }).');
  const dialect = dialectOf(options.to);
  const to = options.to as Database;
  const onFailure = checkChoice('onFailure', options.onFailure ?? 'abort', ['abort', 'continue']);
  const { onError = warnOfLoss } = options;
  return {
    name: 'archive',
    setup({ db, definition }) {
      const { schema, name, primaryKey } = definition;
      if (primaryKey.length === 0)
        throw new UsageError(`archive() needs a primary key, and "${name}" has none.`);
      if (adaptersOf(db).includes(adaptersOf(to)[0]!)) {
        throw new UsageError("archive() needs a second database, but `to` is the model's own.");
      }
      const format = formatOf(
        definition,
        options.table ?? (schema ? `${schema}_${name}` : name),
        archivePartOf(dialectOf(db)),
        archivePartOf(dialect),
      );
      const copies = new Copies(to, format);
      return {
        needsTransaction: (write) => write.action === 'destroy',
        sendMany: (update, next) => next(update),
        async send(statement, next) {
          const { action, model, instance, target } = statement;
          if (action !== 'destroy') return await next(statement);
          const row = await copies.lockRow(model, target, keyOf(instance)!);
          // The delete comes first, so that one which is refused leaves no copy. It commits last.
          await next(statement);
          try {
            await copies.store(model, target, row!);
          } catch (error) {
            if (onFailure === 'abort') throw error;
            onError(error, instance);
          }
        },
        statics: {
          createArchiveTable: () =>
            to.withServer('primary', () => createTable(to, format.listing, primaryKey)),
          archived() {
            const model = modelOf(this);
            const visible = toCondition(delay(() => expression(visibleCopies(model))));
            return to.from(
              tableOf<Source>(withScope(sourceOf(format.listing) as TableNode, VISIBLE, visible)),
            );
          },
          async restoreArchived(key: unknown, choice?: { archiveId?: number }): Promise<Instance> {
            checkOptions('restoreArchived()', choice, ['archiveId']);
            const model = modelOf(this);
            return await copies.restore(model, parseKey(model, key, 'restoreArchived'), choice?.archiveId);
          },
        } satisfies MethodTable<ArchiveStatics, object>,
      };
    },
  };
}
