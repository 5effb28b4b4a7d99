import type { TransactionOptions } from '@relset/dataset';
import { transactionOn } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import { checkFunction } from '../arguments.js';
import type { Methods } from '../ask.js';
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

export const settingMethods: Methods<SettingMethods> = {
  async withSettings<T>(settings: unknown, work: () => T, options?: TransactionOptions): Promise<Awaited<T>> {
    if (!isPlainObject(settings)) {
      throw new UsageError(`withSettings() takes an object of settings, but got ${kindOf(settings)}.`);
    }
    checkFunction('The work of withSettings()', work);
    checkOptions('withSettings()', options, ['isolation', 'readOnly', 'retry']);
    const texts = Object.entries(settings).map(([name, value]) => [name, settingText(name, value)] as const);
    return await transactionOn(this, work, { ...options, settings: Object.fromEntries(texts) });
  },
};
