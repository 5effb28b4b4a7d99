import { type AnyDatabase, Rollback } from '@relset/dataset';
import { afterTransaction, placeOf, transactionOn } from '@relset/dataset/plugin';
import { requireKey } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { ownShard, requireStored } from '../instance/location.js';
import { checkpoint } from '../instance/stored.js';
import type { Instance, ModelMembers, WriteAction } from '../instance/types.js';
import type { Write } from '../plugins/types.js';

/** A write or a statement as this package makes it. It carries its model, so that nothing looks that up again. */
export type Own<W extends Write> = W & { readonly model: Info };

type Hook = Extract<keyof ModelMembers, `before${string}` | `after${string}`>;

/** The mark of a hook that no class has overridden. */
export const IDLE: unique symbol = Symbol.for('relset.model.idle');

const ENDINGS: Hook[] = ['afterCommit', 'afterRollback'];
const SAVING: Hook[] = ['beforeValidation', 'afterValidation', 'beforeSave', 'afterSave', ...ENDINGS];

export const HOOKS: Readonly<Record<WriteAction, readonly Hook[]>> = {
  create: [...SAVING, 'beforeCreate', 'afterCreate'],
  update: [...SAVING, 'beforeUpdate', 'afterUpdate'],
  destroy: ['beforeDestroy', 'afterDestroy', ...ENDINGS],
};

export function overrides(instance: Instance, hook: Hook | 'validate'): boolean {
  return !(IDLE in instance[hook]);
}

/** Describes a write, and throws if the instance has no row for it. `call` is for the error. */
export function writeOf(model: Info, instance: object, action: WriteAction, call: string): Own<Write> {
  if (action !== 'create') {
    requireStored(model, instance, call);
    requireKey(model, instance, call);
  }
  return { model, instance: instance as Instance, action, server: ownShard(model, instance) };
}

/**
 * Runs work in a transaction or savepoint on a server. Unlike `transaction`, it passes a thrown `Rollback` on:
 * the caller asked for a write, and must not take it for done.
 */
export async function atomically<T>(db: AnyDatabase, server: string, work: () => Promise<T>): Promise<T> {
  let cancelled: Rollback | undefined;
  const watched = async (): Promise<T> => {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Rollback) cancelled = error;
      throw error;
    }
  };
  const result = await transactionOn(db, watched, {
    server: placeOf(db).server === server ? undefined : server,
  });
  if (cancelled) throw cancelled;
  return result;
}

/**
 * Runs a write so that a rollback restores the instance, in a transaction of its own if it needs one. `ended` hears
 * of that transaction's end before the user's callbacks do, which may save the instance again.
 */
export function runWrite(
  write: Own<Write>,
  hooks: boolean,
  work: () => Promise<void>,
  ended?: () => void,
): Promise<void> {
  const { model, instance, action, server } = write;
  const { db, plugins } = model;
  const restorable = async (): Promise<void> => {
    const done = checkpoint(model, instance, server);
    try {
      if (hooks && overrides(instance, 'afterRollback'))
        db.afterRollback(() => instance.afterRollback(action));
      if (hooks && overrides(instance, 'afterCommit')) db.afterCommit(() => instance.afterCommit(action));
      await work();
    } finally {
      done();
    }
  };
  const needed =
    (hooks && HOOKS[action].some((hook) => overrides(instance, hook))) ||
    plugins.some((parts) => parts.needsTransaction?.(write));
  if (!needed) return restorable();
  return atomically(db, server, () => {
    if (ended) afterTransaction(db, ended, server);
    return restorable();
  });
}
