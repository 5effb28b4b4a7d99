import type { Row } from '@relset/dataset';
import type { ModelInfo } from '@relset/model/plugin';
import { col, type Expression, or, UsageError } from '@relset/sql-ast';
import { columnDefinition, isDate, kindOf, type TableDefinition } from '@relset/sql-ast/plugin';
import type { ParanoidOptions } from './types.js';

export const MARKING: unique symbol = Symbol.for('relset.paranoid.marking');

/** How one table tells its deleted rows from its live ones. */
export class Marking {
  readonly column: string;
  readonly deletedBy: string | undefined;
  readonly liveValue: Date | string | null;
  readonly cascade: readonly string[];
  /** Whether instances are read without the column. */
  readonly hidden: boolean;
  readonly #nullable: boolean;

  constructor(definition: TableDefinition, options: ParanoidOptions) {
    ({ column: this.column = 'deletedAt', deletedBy: this.deletedBy, cascade: this.cascade = [] } = options);
    this.liveValue = options.liveValue ?? null;
    const { family, nullable, hidden = false } = columnDefinition(definition, this.column);
    this.#nullable = nullable;
    this.hidden = hidden;
    const needs = (what: string): UsageError =>
      new UsageError(`paranoid() on "${definition.name}" needs ${what}.`);
    if (family !== 'timestamp') throw needs(`"${this.column}" to be a t.timestamp()`);
    if (this.liveValue === null && !nullable)
      throw needs(`"${this.column}" to be nullable, or the option liveValue`);
    if (this.liveValue !== null && Number.isNaN(timeOf(this.liveValue))) {
      throw needs(`liveValue to be a time, but got ${kindOf(this.liveValue)}`);
    }
    if (this.deletedBy !== undefined && !columnDefinition(definition, this.deletedBy).nullable) {
      throw needs(`"${this.deletedBy}" to be nullable, since live rows have no deleter`);
    }
    if (!Array.isArray(this.cascade)) throw needs('cascade to be a list of the names of associations');
    if (this.cascade.length > 0 && definition.primaryKey.length === 0)
      throw needs('a primary key for cascade');
  }

  /** The condition for live rows. It is never NULL, so it can be negated. */
  live(column: Expression<unknown> = col(this.column)): Expression<boolean | null> {
    if (this.liveValue === null) return column.is(null);
    const equal = column.eq(this.liveValue);
    return this.#nullable ? or(column.is(null), equal) : equal;
  }

  isLive(value: unknown): boolean {
    return value === null || (this.liveValue !== null && timeOf(value) === timeOf(this.liveValue));
  }

  /** The values that mark a row as deleted. */
  deletion(stamp: number, by: unknown): Row {
    return this.#values(new Date(stamp), by ?? null);
  }

  /** The values that mark a row as live. */
  recovery(): Row {
    return this.#values(this.liveValue, null);
  }

  #values(time: unknown, by: unknown): Row {
    return { [this.column]: time, ...(this.deletedBy !== undefined && { [this.deletedBy]: by }) };
  }
}

/** The marking of a model, if it has this plugin. */
export function markingOf(model: ModelInfo): Marking | undefined {
  return (model.class as { [MARKING]?: Marking })[MARKING];
}

/** A timestamp in milliseconds. */
export function timeOf(value: unknown): number {
  return isDate(value) || typeof value === 'string' ? new Date(value).getTime() : NaN;
}
