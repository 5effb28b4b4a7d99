import { UsageError } from '../errors.js';
import type { AnyExpression, Input, Operand } from '../expression/types.js';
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
  /** Computes the value for an inserted row. */
  readonly defaultFn?: (() => unknown) | undefined;
  /** Computes the value for an update. */
  readonly onUpdate?: (() => unknown) | undefined;
  /** Whether a row has it only where it is selected by name. */
  readonly hidden?: boolean | undefined;
  readonly primaryKey?: KeyOptions | undefined;
  readonly unique?: KeyOptions | undefined;
  readonly index?: IndexOptions | undefined;
  readonly references?: (ReferenceOptions & { readonly target: () => unknown }) | undefined;
  readonly collation?: string | undefined;
  readonly generated?: { readonly expression: AnyExpression; readonly stored: boolean } | undefined;
  readonly comment?: string | undefined;
}

/**
 * The type of a column, with values `V`. `Optional` says whether an insert may leave it out, `F` is its family, and
 * `Traits` says whether it is hidden or generated.
 */
export interface ColumnType<
  V = unknown,
  Optional extends boolean = false,
  F extends Family = Family,
  Traits = object,
> {
  readonly '~value': V;
  readonly '~optional': Optional;
  readonly '~family'?: F;
  readonly '~traits': Traits;
  /** Allows NULL. */
  nullable(): ColumnType<V | null, true, F, Traits>;
  /** What the database stores when an insert leaves the column out: a value or an SQL expression. */
  default(value: Input<V> | AnyExpression): ColumnType<V, true, F, Traits>;
  /**
   * Computes a value for each inserted row that leaves the column out. Relset calls it, so it is not part of the DDL.
   *
   * @example t.uuid().primaryKey().defaultFn(() => crypto.randomUUID())
   */
  defaultFn(compute: () => Operand<V>): ColumnType<V, true, F, Traits>;
  /**
   * Computes a value, once, for each update or upsert that does not set the column.
   *
   * @example t.timestamp().default(now()).onUpdate(() => new Date())
   */
  onUpdate(compute: () => Operand<V>): ColumnType<V, Optional, F, Traits>;
  /**
   * Leaves the column out of every row, unless it is selected by name. Filters and writes can still name it.
   *
   * @example passwordHash: t.text().hidden()
   */
  hidden(): ColumnType<V, Optional, F, Traits & { hidden: true }>;
  primaryKey(options?: KeyOptions): ColumnType<V, Optional, F, Traits>;
  unique(options?: KeyOptions): ColumnType<V, Optional, F, Traits>;
  index(options?: IndexOptions): ColumnType<V, Optional, F, Traits>;
  /** The column's name in the database, where it differs from the property's. */
  named(name: string): ColumnType<V, Optional, F, Traits>;
  /**
   * A foreign key to the column that `target` returns, or to the primary key of a table that it returns or names. The
   * result is typed void so that a table can refer to itself, or two tables to each other, without a circular type.
   *
   * @example t.integer().references('artists') // references "artists"
   */
  references(target: ReferenceTarget, options?: ReferenceOptions): ColumnType<V, Optional, F, Traits>;
  collate(collation: string): ColumnType<V, Optional, F, Traits>;
  /** A column that the database computes from others, named with `col`. It is stored unless you say otherwise. */
  generated(
    expression: AnyExpression,
    options?: { readonly stored?: boolean | undefined },
  ): ColumnType<V, true, F, Traits & { generated: true }>;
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
        : never),
    Traits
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
  ): ColumnType<V, Optional, F, Traits>;
  comment(text: string): ColumnType<V, Optional, F, Traits>;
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
        `default() takes a value or an SQL expression such as now(), but got ${kindOf(value)}.` +
          (value ? ' To compute a value for each row, use defaultFn().' : ''),
      );
    }
    return refine(this, { default: value });
  }
  defaultFn(compute: unknown): Builder {
    return refine(this, { defaultFn: checkCompute('defaultFn', compute) });
  }
  onUpdate(compute: unknown): Builder {
    return refine(this, { onUpdate: checkCompute('onUpdate', compute) });
  }
  hidden(argument?: unknown): Builder {
    if (argument !== undefined) throw new UsageError('hidden() takes no argument.');
    return refine(this, { hidden: true });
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

function checkCompute(call: string, compute: unknown): () => unknown {
  if (typeof compute === 'function') return compute as () => unknown;
  throw new UsageError(`${call}() takes a function that returns the value, but got ${kindOf(compute)}.`);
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
