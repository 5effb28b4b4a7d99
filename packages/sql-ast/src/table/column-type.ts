import { UsageError } from '../errors.js';
import type { AnyExpression, Input } from '../expression/types.js';
import { markOf, SPEC } from '../marks.js';
import { checkChoice, checkOptions, kindOf } from '../messages.js';
import type { MethodTable } from '../method-table.js';
import { STORED_FORMS, type StoredForm } from '../values/stored-forms.js';
import type { Family, SqlType, ValueType } from '../values/value-type.js';
import {
  checkIndexOptions,
  checkKeyOptions,
  checkReferenceOptions,
  type IndexOptions,
  type KeyOptions,
  lazyTarget,
  type ReferenceOptions,
  type ReferenceTarget,
} from './constraint-options.js';
import { checkSqlType } from './sql-type.js';

/** All that a definition says about one column. */
export interface ColumnSpec extends ValueType {
  readonly nullable: boolean;
  /** The name in the database, where `named` gave one. */
  readonly name?: string | undefined;
  readonly autoIncrement?: boolean | undefined;
  /** A value or an expression. */
  readonly default?: unknown;
  readonly primaryKey?: KeyOptions | undefined;
  readonly unique?: KeyOptions | undefined;
  readonly index?: IndexOptions | undefined;
  readonly references?: (ReferenceOptions & { readonly target: () => unknown }) | undefined;
  readonly collation?: string | undefined;
  readonly generated?: { readonly expression: AnyExpression; readonly stored: boolean } | undefined;
  readonly comment?: string | undefined;
}

/** The type of a column, with values `V`. `Optional` says whether an insert may leave it out, and `F` is its family. */
export interface ColumnType<V = unknown, Optional extends boolean = false, F extends Family = Family> {
  readonly '~value': V;
  readonly '~optional': Optional;
  readonly '~family'?: F;
  /** Allows NULL. */
  nullable(): ColumnType<V | null, true, F>;
  /** What the database stores when an insert leaves the column out: a value or an SQL expression. */
  default(value: Input<V> | AnyExpression): ColumnType<V, true, F>;
  primaryKey(options?: KeyOptions): ColumnType<V, Optional, F>;
  unique(options?: KeyOptions): ColumnType<V, Optional, F>;
  index(options?: IndexOptions): ColumnType<V, Optional, F>;
  /** The column's name in the database, where it differs from the property's. */
  named(name: string): ColumnType<V, Optional, F>;
  /**
   * A foreign key to the column that `target` returns, or to the primary key of a table that it returns or names. The
   * result is typed void so that a table can refer to itself, or two tables to each other, without a circular type.
   *
   * @example t.integer().references('artists') // references "artists"
   */
  references(target: ReferenceTarget, options?: ReferenceOptions): ColumnType<V, Optional, F>;
  collate(collation: string): ColumnType<V, Optional, F>;
  /** A column that the database computes from others, named with `col`. It is stored unless you say otherwise. */
  generated(
    expression: AnyExpression,
    options?: { readonly stored?: boolean | undefined },
  ): ColumnType<V, true, F>;
  /** Another database type with the same JavaScript values, as in `t.id().sqlType('bigint')`. */
  sqlType<const S extends SqlType, Own extends Family = Family>(
    this: { readonly '~family'?: Own },
    type: S,
  ): ColumnType<
    V,
    Optional,
    | F
    | (Own extends 'text'
        ? S extends string
          ? Lowercase<S> extends `${string}${'char' | 'text'}${string}`
            ? never
            : Family
          : Family
        : never)
  >;
  /**
   * The form in which another program stores the column on SQLite. Reads, writes and filters follow it.
   * PostgreSQL has a type for each of these, and ignores it.
   *
   * @example t.timestamp().storedAs('epoch-milliseconds')
   */
  storedAs<Own extends Family = Family>(
    this: { readonly '~family'?: Own },
    form: StoredForm<Own>,
  ): ColumnType<V, Optional, F>;
  comment(text: string): ColumnType<V, Optional, F>;
}

class Builder implements MethodTable<ColumnType> {
  declare readonly [SPEC]: ColumnSpec;

  constructor(spec: ColumnSpec) {
    this[SPEC] = Object.freeze(spec);
    Object.freeze(this);
  }

  nullable(): Builder {
    return refine(this, { nullable: true });
  }
  default(value: unknown): Builder {
    if (value === undefined || typeof value === 'function') {
      throw new UsageError(
        `default() takes a value or an SQL expression such as now(), but got ${kindOf(value)}.`,
      );
    }
    return refine(this, { default: value });
  }
  primaryKey(options?: KeyOptions): Builder {
    return refine(this, { primaryKey: checkKeyOptions('primaryKey()', options) });
  }
  unique(options?: KeyOptions): Builder {
    return refine(this, { unique: checkKeyOptions('unique()', options) });
  }
  index(options?: IndexOptions): Builder {
    return refine(this, { index: checkIndexOptions('index()', options) });
  }
  named(name: string): Builder {
    return refine(this, { name });
  }
  references(given: unknown, options: ReferenceOptions = {}): Builder {
    const target = lazyTarget('references()', given);
    return refine(this, { references: { ...checkReferenceOptions('references()', options), target } });
  }
  collate(collation: string): Builder {
    return refine(this, { collation });
  }
  generated(expression: AnyExpression, options: { stored?: boolean | undefined } = {}): Builder {
    checkOptions('generated()', options, ['stored']);
    return refine(this, { generated: { expression, stored: options.stored ?? true } });
  }
  sqlType(type: SqlType): Builder {
    return refine(this, { sqlType: checkSqlType(type) });
  }
  storedAs(form: unknown): Builder {
    const { family } = this[SPEC];
    if (!Object.hasOwn(STORED_FORMS, family))
      throw new UsageError(
        `storedAs() is for ${Object.keys(STORED_FORMS).join(', ')}. For ${family}, use t.custom().`,
      );
    const forms: readonly StoredForm[] = STORED_FORMS[family as keyof typeof STORED_FORMS];
    return refine(this, { storedAs: checkChoice(`The stored form of a ${family}`, form, forms) });
  }
  comment(comment: string): Builder {
    return refine(this, { comment });
  }
}

function refine(type: Builder, changes: Partial<ColumnSpec>): Builder {
  return new Builder({ ...type[SPEC], ...changes });
}

/** The `t` type for a specification. */
export function columnType<V, Optional extends boolean = false, F extends Family = Family>(
  spec: Omit<ColumnSpec, 'nullable'> & { readonly nullable?: boolean | undefined },
): ColumnType<V, Optional, F> {
  return new Builder({ nullable: false, ...spec }) as unknown as ColumnType<V, Optional, F>;
}

/** The specification of a `t` type. */
export function specOf(type: unknown, what = 'A type'): ColumnSpec {
  const spec = markOf<ColumnSpec>(type, SPEC);
  if (spec) return spec;
  throw new UsageError(`${what} must be made with t, as in t.text(), but got ${kindOf(type)}.`);
}
