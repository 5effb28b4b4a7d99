import type { Filter, Orderable } from '@relset/sql-ast';
import type { OffsetPage, Page } from './options.js';
import type { AnyDataset } from './result-types.js';

/**
 * Any dataset that has some columns, for helpers that take many kinds. Its methods keep the caller's exact type.
 *
 * @example const ofTenant = <D extends DatasetWith<{ tenantId: number }>>(ds: D, id: number) => ds.where({ tenantId: id });
 */
export interface DatasetWith<Columns = unknown> extends AnyDataset {
  readonly '~source': Columns;
  where(filter: Filter<Columns>): this;
  exclude(filter: Filter<Columns>): this;
  order(...terms: Orderable<keyof Columns & string>[]): this;
  orderAppend(...terms: Orderable<keyof Columns & string>[]): this;
  limit(count: number): this;
  offset(count: number): this;
  all(): Promise<this['~result'][]>;
  first(): Promise<this['~result'] | null>;
  firstOrThrow(): Promise<this['~result']>;
  count(): Promise<number>;
  isEmpty(): Promise<boolean>;
  page(options: {
    readonly size: number;
    readonly after?: string | null | undefined;
  }): Promise<Page<this['~result']>>;
  offsetPage(options: { readonly page: number; readonly size: number }): Promise<OffsetPage<this['~result']>>;
}
