import type { DriverValue } from '@relset/sql-ast';
import {
  compile,
  type Compiled,
  type CompileOptions,
  type Dialect,
  type ExpressionNode,
  type Hole,
  node,
  resolveDeferred,
  type SelectNode,
} from '@relset/sql-ast/plugin';
import { isQuery, isTest, Shape } from './shape.js';
import { Store } from './store.js';
import { bytesIn, bytesOf, contains, Template } from './template.js';

// Two queries with one shape differ only in the values of some conditions. Readers, rewrites and the compiler do their
// work for the first. For the next, only those conditions are rendered, each in its place. Their SQL may depend on their
// values, as for null or a list, so it picks the text of the statement, and a new combination is compiled in full.

/** A query, as a template and the conditions that fill it. */
interface Filled {
  readonly query: SelectNode;
  readonly template: Template;
  readonly conditions: readonly ExpressionNode[];
}

/** A rewritten and compiled template. */
interface Plan {
  /** Missing without a rewrite. */
  readonly rewritten: Template | undefined;
  /** Each with the index of its condition, and the values that are bound between the hole before and itself. */
  readonly holes: readonly (readonly [Hole['render'], number, readonly DriverValue[]])[];
  readonly last: readonly DriverValue[];
}

/** Stands for a key whose work cannot be reused. */
const NEVER = Object.freeze({});

/** Stands for a shape that has come once. */
const SEEN = Object.freeze({});

/** What a reader made of a query, apart from the values of its conditions. */
interface Planned<Step> {
  readonly step: Step;
  readonly template: Template | undefined;
}

/** The work on queries that one database keeps, by their shape. */
export class PlanCache {
  readonly #store = new Store();
  /** The query that a reader gave last. It is compiled next, and its shape need not be taken again. */
  #latest: Filled | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly sharded: boolean,
  ) {}

  newShape(): Shape {
    return new Shape(this.sharded);
  }

  /** The step that was kept for a shape, with its query for the present values. Null if it is no use to keep one. */
  findStep<Step>({
    tokens,
    conditions,
  }: Shape): { step: Step; query: SelectNode | undefined } | null | undefined {
    const found = this.#store.get<Planned<Step>>(tokens);
    if (!found || found === NEVER) return found && null;
    return { step: found.step, query: found.template && this.#filled(found.template, conditions) };
  }

  keepStep({ tokens, conditions }: Shape, step: { readonly query?: SelectNode | undefined }): void {
    const template = step.query && new Template(step.query, conditions);
    if (template && !template.isSound) return this.#store.set(tokens, NEVER, 0);
    // The step may hold the dataset that it was made for, and what it makes of rows weighs about as much as its query.
    const given = conditions.reduce((sum, condition) => sum + bytesIn(condition), 0);
    this.#store.set(tokens, { step, template }, given + 2 * (template?.bytes ?? 500));
    if (template)
      this.#latest = { query: step.query, template, conditions: [...conditions, ...template.own] };
  }

  #filled(template: Template, given: readonly ExpressionNode[]): SelectNode {
    const conditions = template.own.length > 0 ? [...given, ...template.own] : given;
    return (this.#latest = { query: template.fill(conditions), template, conditions }).query;
  }

  /** As `compile`. `rewriteKey` is all that the rewrite depends on, besides the query's shape. */
  compile(query: SelectNode, options: CompileOptions, rewriteKey: readonly unknown[]): Compiled {
    const latest = this.#latest;
    this.#latest = undefined;
    const filled = latest?.query === query ? latest : this.#asTemplate(query);
    if (filled === undefined) return compile(query, this.dialect, options);
    if (filled === 'defers' || filled.template.defersElsewhere)
      return this.compile(resolveDeferred(query, options.bindings, options.dataset), options, rewriteKey);
    const { template } = filled;
    let { conditions } = filled;
    if (template.defers) {
      const given = conditions;
      conditions = resolveDeferred(
        node({ kind: 'row', items: given }),
        options.bindings,
        options.dataset,
      ).items;
      query = template.fill(conditions);
      if (!conditions.every((condition, index) => takesPlaceOf(given[index]!, condition)))
        return this.compile(resolveDeferred(query), options, rewriteKey);
    }
    return this.#planned({ query, template, conditions }, options, rewriteKey);
  }

  #asTemplate(query: SelectNode): Filled | 'defers' | undefined {
    const shape = this.newShape();
    shape.query(query);
    if (!shape.known) return undefined;
    if (shape.defers) return 'defers';
    const { tokens, conditions } = shape;
    let template = this.#store.get<Template>(tokens);
    // A shape with a value of its own, such as an offset, may never come again, and a template costs more than it saves.
    if (!template && shape.hasValues) return void this.#store.set(tokens, SEEN, 0);
    if (!template || template === SEEN)
      this.#store.set(tokens, (template = new Template(query, conditions)), template.bytes);
    return template.isSound ? { query, template, conditions } : undefined;
  }

  #planned(
    { query, template, conditions }: Filled,
    options: CompileOptions,
    rewriteKey: readonly unknown[],
  ): Compiled {
    const key = [template, ...rewriteKey];
    const plan = this.#store.get<Plan>(key);
    if (plan === NEVER) return compile(query, this.dialect, options);
    if (!plan) return this.#first(key, query, conditions, options);

    const values: DriverValue[] = [];
    const texts: unknown[] = [plan];
    for (const [render, index, before] of plan.holes) {
      for (let i = 0; i < before.length; i++) values.push(before[i]!);
      texts.push(render(conditions[index]!, values));
    }
    for (let i = 0; i < plan.last.length; i++) values.push(plan.last[i]!);
    const statement = plan.rewritten?.fill(conditions) ?? query;
    const known = this.#store.get<Pick<Compiled, 'text' | 'shape'>>(texts);
    if (known) return { text: known.text, values, shape: known.shape, statement };
    const compiled = compile(statement, this.dialect, { emptyListNulls: options.emptyListNulls });
    this.#keepText(texts, compiled);
    return compiled;
  }

  #first(
    key: readonly unknown[],
    query: SelectNode,
    conditions: readonly ExpressionNode[],
    options: CompileOptions,
  ): Compiled {
    // Deferred values that a rewrite adds are no part of the template.
    let addsDeferred = false;
    const rewrite: CompileOptions['rewrite'] =
      options.rewrite &&
      ((statement) => {
        const rewritten = options.rewrite!(statement);
        addsDeferred ||= contains(rewritten, ({ kind }) => kind === 'delay' || kind === 'placeholder');
        return rewritten;
      });
    const compiled = compile(query, this.dialect, { ...options, rewrite, watch: new Set(conditions) });
    const { holes, values, statement } = compiled;
    const whole = new Template(statement as SelectNode, conditions);
    const rendered = new Set(holes?.map(({ condition }) => condition));
    if (
      !holes ||
      addsDeferred ||
      statement.kind !== 'select' ||
      !whole.isSound ||
      rendered.size < new Set(conditions).size ||
      new Set(conditions).size < conditions.length
    ) {
      this.#store.set(key, NEVER, whole.bytes);
      return compiled;
    }
    const plan: Plan = {
      rewritten: rewrite && whole,
      holes: holes.map(({ render, condition, start }, index) => [
        render,
        conditions.indexOf(condition),
        values.slice(holes[index - 1]?.end ?? 0, start),
      ]),
      last: values.slice(holes.at(-1)?.end ?? 0),
    };
    // The key keeps the first template alive, and the key of a text keeps the plan.
    this.#store.set(key, plan, 2 * whole.bytes);
    this.#keepText([plan, ...holes.map(({ text }) => text)], compiled, whole.bytes);
    return compiled;
  }

  #keepText(key: readonly unknown[], { text, shape }: Compiled, more = 0): void {
    this.#store.set(key, { text, shape }, more + bytesOf(text) + 50 * (shape?.columns.length ?? 0));
  }
}

/** Whether what a deferred condition has become is rendered in the same surroundings, and brings no table to rewrite. */
function takesPlaceOf(deferred: ExpressionNode, resolved: ExpressionNode): boolean {
  if (deferred === resolved) return true;
  const alike =
    deferred.kind === 'raw' || deferred.kind === 'custom'
      ? resolved.kind === deferred.kind
      : isTest(resolved);
  return alike && !contains(resolved, isQuery);
}
