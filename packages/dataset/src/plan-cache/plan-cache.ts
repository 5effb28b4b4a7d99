import type { DriverValue } from '@relset/sql-ast';
import {
  compile,
  type Compiled,
  type CompileOptions,
  DeferredValues,
  type Dialect,
  type ExpressionNode,
  type Hole,
  isDeferred,
  node,
  type SelectNode,
  someNode,
} from '@relset/sql-ast/plugin';
import type { ReadStep } from '../plugins/types.js';
import { isQuery, isTest, Shape } from './shape.js';
import { Entries, Store } from './store.js';
import { bytesIn, bytesOf, holdsWhole, onlyFiltersBy, Template } from './template.js';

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
  readonly holes: readonly {
    readonly render: Hole['render'];
    readonly index: number;
    readonly before: readonly DriverValue[];
  }[];
  /** The values after the last hole. */
  readonly last: readonly DriverValue[];
  /** The whole SQL, by that of the holes. */
  readonly texts: Entries;
}

/** Stands for a key whose work cannot be reused. */
const NEVER = Object.freeze({});

/** Stands for a shape that has come once. */
const SEEN = Object.freeze({});

/** What a reader made of a query, apart from the values of its conditions. */
interface Planned {
  readonly step: ReadStep;
  readonly template: Template | undefined;
}

/** A kept step, with its query for the present values. */
export interface Found {
  readonly step: ReadStep;
  readonly filled: Filled | undefined;
}

/** A query whose shape has been taken. It has no template unless the shape is worth keeping. */
interface Shaped {
  readonly shape: Shape;
  readonly filled: Filled | undefined;
}

/** What is known of a query that is the same object on every call, as that of a prepared statement is. */
interface Lasting {
  shaped: Shaped | undefined;
  /** The query for its first row. */
  first: SelectNode | undefined;
  /** What a reader made of it last, and all that this depended on. */
  step: { readonly key: readonly unknown[]; readonly found: Found } | undefined;
}

/** The work on queries that one database keeps, by their shape. */
export class PlanCache {
  readonly #store = new Store();
  readonly #lasting = new WeakMap<SelectNode, Lasting>();
  /** The query that a reader got or gave last. It is compiled next, and its shape need not be taken again. */
  #latest: Filled | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly sharded: boolean,
  ) {}

  /** Says that this very query will run many times, so that its shape is taken only once. */
  expect(query: SelectNode): void {
    if (!this.#lasting.has(query))
      this.#lasting.set(query, { shaped: undefined, first: undefined, step: undefined });
  }

  lastingOf(query: SelectNode): Lasting | undefined {
    return this.#lasting.get(query);
  }

  /** What `limit` makes of a query for its first row. That of an expected query is made once, and expected too. */
  firstOf(query: SelectNode, limit: (query: SelectNode, dialect: Dialect) => SelectNode): SelectNode {
    const lasting = this.#lasting.get(query);
    if (!lasting) return limit(query, this.dialect);
    if (!lasting.first) this.expect((lasting.first = limit(query, this.dialect)));
    return lasting.first;
  }

  /** The start of the key for a reader's step on a query. Undefined if the query's shape is not kept. */
  keyOfStep(query: SelectNode, isPrepared: boolean): Shape | undefined {
    const { shape, filled } = this.#shaped(query, isPrepared);
    this.#latest = filled;
    return filled && shape.continued(filled.template);
  }

  /** The step that was kept for a shape. Null if it is no use to keep one. */
  findStep({ tokens, conditions }: Shape): Found | null | undefined {
    const found = this.#store.get<Planned>(tokens);
    if (!found || found === NEVER) return found && null;
    const { step, template } = found;
    if (!template) return { step, filled: undefined };
    const all = template.withOwn(conditions);
    return { step, filled: { query: template.fill(all), template, conditions: all } };
  }

  /** Returns a step's query, which is expected to be compiled next. */
  next(filled: Filled): SelectNode {
    return (this.#latest = filled).query;
  }

  keepStep({ tokens, conditions }: Shape, step: ReadStep): void {
    if (step.query && !canTakeOthers(step.query, conditions)) return this.#store.set(tokens, NEVER, 0);
    const template = step.query && new Template(step.query, conditions);
    // The step may hold the dataset that it was made for, and what it makes of rows weighs about as much as its query.
    const given = conditions.reduce((sum, condition) => sum + bytesIn(condition), 0);
    // Its key keeps the template of the reader's query alive.
    const { bytes } = tokens[0] as Template;
    this.#store.set(tokens, { step, template }, given + bytes + 2 * (template?.bytes ?? 500));
    if (template) this.#latest = { query: step.query, template, conditions: template.withOwn(conditions) };
  }

  /** As `compile`. `rewriteKey` is all that the rewrite depends on, besides the query's shape. */
  compile(query: SelectNode, options: CompileOptions, rewriteKey: readonly unknown[]): Compiled {
    let filled = this.#latest;
    this.#latest = undefined;
    if (filled?.query !== query) {
      const shaped = this.#shaped(query, options.bindings !== undefined);
      filled = shaped.filled;
      if (!filled && !(shaped.shape.known && shaped.shape.defers))
        return compile(query, this.dialect, options);
    }
    if (filled && !filled.template.defers) return this.#planned(filled, options, rewriteKey);

    const deferred = new DeferredValues(options.bindings, options.dataset);
    if (filled && !filled.template.defersElsewhere) {
      const { template, conditions: given } = filled;
      const conditions = given.map((condition) =>
        // What a delayed filter returns may stand elsewhere in the query too, and only this place is to vary.
        condition.kind === 'delay' ? unshared(deferred.resolve(condition)) : deferred.resolve(condition),
      );
      const fits = conditions.every((condition, index) => takesPlaceOf(given[index]!, condition, options));
      if (fits)
        return this.#planned({ query: template.fill(conditions), template, conditions }, options, rewriteKey);
      query = template.fill(conditions);
    }
    return this.compile(deferred.resolve(query), options, rewriteKey);
  }

  #shaped(query: SelectNode, isPrepared: boolean): Shaped {
    const lasting = isPrepared ? this.#lasting.get(query) : undefined;
    if (lasting?.shaped) return lasting.shaped;
    const shape = new Shape(this.sharded);
    shape.query(query);
    const template = shape.known ? this.#templateOf(query, shape, isPrepared) : undefined;
    const filled = template && { query, template, conditions: template.withOwn(shape.conditions) };
    const shaped = { shape, filled };
    if (lasting && filled) lasting.shaped = shaped;
    return shaped;
  }

  #templateOf(query: SelectNode, shape: Shape, isPrepared: boolean): Template | undefined {
    const { tokens, conditions } = shape;
    const found = this.#store.get<Template>(tokens);
    if (found === NEVER) return undefined;
    if (found && found !== SEEN) return found;
    // A template costs more than it saves unless the shape comes again. That of a prepared statement will, unless it
    // has a value of its own, such as an offset.
    if (!found && (!isPrepared || shape.hasValues)) return void this.#store.set(tokens, SEEN, 0);
    if (!canTakeOthers(query, conditions)) return void this.#store.set(tokens, NEVER, 0);
    const template = new Template(query, conditions);
    this.#store.set(tokens, template, template.bytes);
    return template;
  }

  #planned(filled: Filled, options: CompileOptions, rewriteKey: readonly unknown[]): Compiled {
    const { query, template, conditions } = filled;
    const plan = template.plans.get<Plan>(this.#store, rewriteKey);
    if (plan === NEVER) return compile(query, this.dialect, options);
    if (!plan) return this.#first(filled, options, rewriteKey);

    const values: DriverValue[] = [];
    const texts: string[] = [];
    for (const { render, index, before } of plan.holes) {
      for (let i = 0; i < before.length; i++) values.push(before[i]!);
      texts.push(render(conditions[index]!, values));
    }
    for (let i = 0; i < plan.last.length; i++) values.push(plan.last[i]!);
    const statement = plan.rewritten?.fill(conditions) ?? query;
    const known = plan.texts.get<Pick<Compiled, 'text' | 'shape' | 'doubts'>>(this.#store, texts);
    if (known) return { text: known.text, values, shape: known.shape, statement, doubts: known.doubts };
    const compiled = compile(statement, this.dialect, { emptyListNulls: options.emptyListNulls });
    this.#keepText(plan, texts, compiled);
    return compiled;
  }

  #first(
    { query, template, conditions }: Filled,
    options: CompileOptions,
    rewriteKey: readonly unknown[],
  ): Compiled {
    let addsDeferred = false;
    const rewrite: CompileOptions['rewrite'] =
      options.rewrite &&
      ((statement) => {
        const rewritten = options.rewrite!(statement);
        addsDeferred ||= someNode(rewritten, isDeferred);
        return rewritten;
      });
    const compiled = compile(query, this.dialect, { ...options, rewrite, watch: new Set(conditions) });
    const { holes, values, statement } = compiled;
    const isWhole = statement.kind === 'select' && !addsDeferred && holdsWhole(statement, conditions);
    const whole = isWhole ? new Template(statement, conditions) : undefined;
    const rendered = new Set(holes?.map(({ condition }) => condition));
    if (!holes || !whole || rendered.size < conditions.length) {
      template.plans.set(this.#store, rewriteKey, NEVER, 0);
      return compiled;
    }
    const plan: Plan = {
      rewritten: rewrite && whole,
      holes: holes.map(({ render, condition, start }, place) => ({
        render,
        index: conditions.indexOf(condition),
        before: values.slice(holes[place - 1]?.end ?? 0, start),
      })),
      last: values.slice(holes.at(-1)?.end ?? 0),
      texts: new Entries(),
    };
    template.plans.set(this.#store, rewriteKey, plan, whole.bytes);
    this.#keepText(
      plan,
      holes.map(({ text }) => text),
      compiled,
    );
    return compiled;
  }

  #keepText(plan: Plan, texts: readonly string[], { text, shape, doubts }: Compiled): void {
    plan.texts.set(
      this.#store,
      texts,
      { text, shape, doubts },
      bytesOf(text) + 50 * (shape?.columns.length ?? 0),
    );
  }
}

/** Whether what a deferred condition has become is rendered in the same surroundings, and brings no table to rewrite. */
function takesPlaceOf(
  deferred: ExpressionNode,
  resolved: ExpressionNode,
  { rewrite }: CompileOptions,
): boolean {
  if (deferred === resolved) return true;
  const alike =
    deferred.kind === 'raw' || deferred.kind === 'custom'
      ? resolved.kind === deferred.kind
      : isTest(resolved);
  return alike && !(rewrite && someNode(resolved, isQuery));
}

function canTakeOthers(query: SelectNode, conditions: readonly ExpressionNode[]): boolean {
  return holdsWhole(query, conditions) && onlyFiltersBy(query, conditions);
}

function unshared(condition: ExpressionNode): ExpressionNode {
  return isTest(condition) || condition.kind === 'raw' || condition.kind === 'custom'
    ? node({ ...condition })
    : condition;
}
