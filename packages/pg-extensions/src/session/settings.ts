import type { Database, TransactionOptions } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import { checkFunction } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import { settingText, type SettingValue } from '../sql-text.js';

/** Run-time settings. */
export interface SettingMethods {
  /**
   * Runs a function in a transaction, or a savepoint, with settings that end with it.
   *
   * @example db.withSettings({ role: 'member', 'app.tenant': 7 }, () => db.from(notes).all())
   */
  withSettings<T>(
    settings: Readonly<Record<string, SettingValue>>,
    work: () => T,
    options?: TransactionOptions,
  ): Promise<Awaited<T>>;
}

type Entry = readonly [name: string, value: string | null];

export const settingMethods: Methods<SettingMethods> = {
  async withSettings<T>(settings: unknown, work: () => T, options?: TransactionOptions): Promise<Awaited<T>> {
    if (!isPlainObject(settings)) {
      throw new UsageError(`withSettings() takes an object of settings, but got ${kindOf(settings)}.`);
    }
    checkFunction('The work of withSettings()', work);
    const entries = Object.entries(settings).map(([name, value]): Entry => [name, settingText(name, value)]);
    // A savepoint that is released hands its settings on, so there they are put back by hand.
    const nested = this.inTransaction;
    return await this.transaction(async (): Promise<Awaited<T>> => {
      const before = await swap(this, entries);
      const result = await work();
      if (nested) await swap(this, before.toReversed());
      return result;
    }, options);
  },
};

/** Sets each in turn until the transaction ends, and gives the values that they had. null is the default. */
async function swap(db: Database, entries: readonly Entry[]): Promise<Entry[]> {
  if (entries.length === 0) return [];
  const [before] = await ask<{ values: (string | null)[] }>(
    db,
    sql`select array[${sql.join(entries.map(([name]) => sql`pg_catalog.current_setting(${name}, true)`))}] as values,
      array[${sql.join(entries.map(([name, value]) => sql`pg_catalog.set_config(${name}, ${value}, true)`))}] as set`,
  );
  return entries.map(([name], index) => [name, before!.values[index]!]);
}
