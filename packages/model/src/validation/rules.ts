import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  type ColumnDefinition,
  columnDefinition,
  isBytes,
  isRegExp,
  kindOf,
  nodeOf,
} from '@relset/sql-ast/plugin';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Info } from '../class/recipe.js';
import { hasDefault } from '../constraints/filled.js';
import { sameData } from '../instance/equality.js';
import type { Instance } from '../instance/types.js';
import type { Write } from '../plugins/types.js';
import { brokenBound, checkBounds, compareTo } from './bounds.js';
import type { FieldErrors } from './errors.js';
import { wrongKind } from './kinds.js';
import type { Bounds, RuleOptions, UniqueOptions, Validator } from './types.js';
import { isTaken } from './uniqueness.js';

/** Validates an instance, between its two hooks. Gives the messages for each field, or null if there are none. */
export async function runValidation(
  model: Info,
  instance: Instance,
  write?: Write,
): Promise<FieldErrors | null> {
  await instance.beforeValidation();
  const rules = new Rules(model, instance);
  await instance.validate(rules);
  let errors = await rules.finish();
  for (const parts of model.plugins)
    if (parts.validate) errors = await parts.validate(errors, instance, write);
  await instance.afterValidation();
  return Object.keys(errors).length > 0 ? errors : null;
}

/** One validation of one instance. */
class Rules implements Validator<Instance> {
  readonly #model: Info;
  readonly #instance: Instance;
  readonly #errors = new Map<string, string[]>();
  /** The rules that wait for something. They run in turn once `validate` has returned. */
  readonly #later: (() => Promise<void>)[] = [];
  #finished = false;

  constructor(model: Info, instance: Instance) {
    this.#model = model;
    this.#instance = instance;
  }

  add(field: string, message: string): void {
    if (this.#finished) throw new UsageError('The validation is over. Await everything inside validate().');
    this.#errors.set(field, [...(this.#errors.get(field) ?? []), message]);
  }

  presence(fields: string | readonly string[], options?: RuleOptions): void {
    checkOptions('presence()', options, ['message']);
    for (const field of [fields].flat()) {
      if (this.#unknown(field)) continue;
      const value = this.#instance[field] ?? '';
      const blank = typeof value === 'string' ? value.trim() === '' : sizeOf(value) === 0;
      if (blank) this.add(field, options?.message ?? 'is required');
    }
  }

  length(field: string, bounds: Bounds<number>): void {
    checkBounds('length()', bounds);
    this.#check(field, bounds, (value) => {
      const broken = brokenBound(bounds, (bound) => sizeOf(value) - bound);
      return broken && `must have a length of ${broken}`;
    });
  }

  format(field: string, pattern: RegExp, options?: RuleOptions): void {
    checkOptions('format()', options, ['message']);
    if (!isRegExp(pattern)) throw new UsageError(`format() takes a RegExp, but got ${kindOf(pattern)}.`);
    // Unlike test(), search() keeps no position between calls for a pattern with the flag g.
    this.#check(field, options, (value) =>
      typeof value === 'string' && value.search(pattern) >= 0 ? undefined : 'has the wrong format',
    );
  }

  range(field: string, bounds: Bounds<unknown>): void {
    checkBounds('range()', bounds);
    this.#check(field, bounds, (value) => {
      const broken = brokenBound(bounds, (bound) => compareTo(this.#column(field), value, bound));
      return broken && `must be ${broken}`;
    });
  }

  inclusion(field: string, allowed: readonly unknown[], options?: RuleOptions): void {
    checkOptions('inclusion()', options, ['message']);
    if (!Array.isArray(allowed))
      throw new UsageError(`inclusion() takes a list, but got ${kindOf(allowed)}.`);
    this.#check(field, options, (value) =>
      allowed.some((each) => each === value || sameData(each, value))
        ? undefined
        : 'is not one of the allowed values',
    );
  }

  unique(fields: string | readonly string[], options?: UniqueOptions): void {
    checkOptions('unique()', options, ['among', 'message']);
    const names = [fields].flat().map((field) => this.#column(field).property);
    if (names.length === 0) throw new UsageError('unique() needs at least one column.');
    this.#later.push(async () => {
      // A value that another rule has refused may not be fit to send.
      if (names.some((name) => this.#errors.has(name))) return;
      if (await isTaken(this.#model, this.#instance, names, options?.among)) {
        this.add(names[0]!, options?.message ?? 'is already taken');
      }
    });
  }

  schema(first: string | StandardSchemaV1, second?: StandardSchemaV1): void {
    const [field, schema] = typeof first === 'string' ? [first, second] : [undefined, first];
    if (typeof schema?.['~standard']?.validate !== 'function') {
      throw new UsageError(`schema() takes a Standard Schema, such as zod's, but got ${kindOf(schema)}.`);
    }
    if (field !== undefined && this.#unknown(field)) return;
    const { columns } = this.#model.definition;
    const row: Row = {};
    for (const [name, { nullable }] of columns) {
      const value = this.#instance[name];
      // A nullable column that is left out will be NULL.
      if (!this.#unknown(name) && (value !== undefined || nullable)) row[name] = value ?? null;
    }
    this.#later.unshift(async () => {
      const { issues = [] } = await schema['~standard'].validate(field === undefined ? row : row[field]);
      for (const { path, message } of issues) {
        const head = path?.[0];
        const name = field ?? String((typeof head === 'object' ? head.key : head) ?? 'base');
        if (!columns.has(name) || !this.#unknown(name)) this.add(name, message);
      }
    });
  }

  async finish(): Promise<FieldErrors> {
    for (const rule of this.#later) await rule();
    this.#finished = true;
    return Object.fromEntries(this.#errors);
  }

  #column(field: string): ColumnDefinition {
    return columnDefinition(this.#model.definition, field);
  }

  /** Whether only the database knows the value: it was not read, is left to a default, or is an expression. */
  #unknown(field: string): boolean {
    const column = this.#column(field);
    const value = this.#instance[field];
    if (value !== undefined) return nodeOf(value) !== undefined;
    return !this.#instance.isNew || hasDefault(column);
  }

  #check(
    field: string,
    options: RuleOptions | undefined,
    test: (value: unknown) => string | undefined,
  ): void {
    const value = this.#instance[field];
    if (this.#unknown(field) || value === undefined || value === null) return;
    const wrong = wrongKind(this.#column(field), value);
    const message = wrong ?? test(value);
    if (message === undefined) return;
    // Several rules may meet the same value of the wrong kind.
    if (wrong === undefined) this.add(field, options?.message ?? message);
    else if (!this.#errors.get(field)?.includes(wrong)) this.add(field, wrong);
  }
}

/** Text counts in characters, as the databases count it. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return [...value].length;
  return Array.isArray(value) || isBytes(value) ? value.length : NaN;
}
