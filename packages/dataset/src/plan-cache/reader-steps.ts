import { isPromise, type SelectNode } from '@relset/sql-ast/plugin';
import type { AnyDataset } from '../dataset/result-types.js';
import { type DatasetBase, FOLLOW, QUERY, STATE } from '../dataset/state.js';
import type { PlanDependencies, Reader, ReadStep } from '../plugins/types.js';
import type { Found, PlanCache } from './plan-cache.js';
import type { Shape } from './shape.js';
import { isSameKey } from './store.js';

/** Where dependencies are listed: in a shape, or with each query as itself. */
type Key = Pick<Shape, 'tokens' | 'known' | 'query'>;

/** A key that only the very same queries share. It is much quicker to make than their shape. */
class Identities implements Key {
  readonly tokens: unknown[] = [];
  known = true;

  query(select: SelectNode): void {
    this.tokens.push(select);
  }
}

/** Adds what readers say that they depend on to a key. */
class Dependencies implements PlanDependencies {
  constructor(private readonly key: Key) {}

  value(value: unknown): void {
    this.key.tokens.push(value);
  }

  dataset(given: AnyDataset): void {
    const dataset = given as unknown as DatasetBase;
    const { readers, mapRows, returning, conflict, overriding } = dataset[STATE];
    this.key.tokens.push(
      readers.length,
      mapRows === undefined,
      returning === null && conflict === null && !overriding,
    );
    this.source(dataset);
    this.key.query(dataset[QUERY]);
    for (let i = 0; i < readers.length; i++) this.reader(readers[i]!.read, dataset);
  }

  unknown(): void {
    this.key.known = false;
  }

  source(dataset: DatasetBase): void {
    const { host, server, settings } = dataset[STATE];
    // What follows a dataset is a function, which may do anything to those nested in it.
    if (settings.has(FOLLOW)) this.unknown();
    this.key.tokens.push(host, server);
  }

  reader(read: Reader, dataset: DatasetBase): void {
    if (!read.dependsOn) return this.unknown();
    this.key.tokens.push(read);
    read.dependsOn(dataset as unknown as AnyDataset, this);
    this.key.tokens.push(read);
  }
}

/** Completes a key with all that a reader's step depends on besides its query. Undefined if that is not known. */
function completed<K extends Key>(key: K, read: Reader, dataset: DatasetBase): K | undefined {
  const { host, server } = dataset[STATE];
  const dependencies = new Dependencies(key);
  dependencies.value(host.core.group(server));
  dependencies.source(dataset);
  dependencies.reader(read, dataset);
  return key.known ? key : undefined;
}

/** A reader's step for a query. One that says what it depends on is not asked again once its shape is kept. */
export function stepOf(read: Reader, query: SelectNode, dataset: DatasetBase): ReadStep | Promise<ReadStep> {
  const { host, bindings } = dataset[STATE];
  const { plans } = host.core;
  const given = dataset as unknown as AnyDataset;
  if (!plans || !read.dependsOn) return read(query, given);
  const lasting = bindings && plans.lastingOf(query);
  const same = lasting && completed(new Identities(), read, dataset)?.tokens;
  if (same && lasting.step && isSameKey(lasting.step.key, same))
    return reused(plans, lasting.step.found, given);

  const start = plans.keyOfStep(query, bindings !== undefined);
  const shape = start && completed(start, read, dataset);
  const found = shape && plans.findStep(shape);
  if (found && same) lasting.step = { key: same, found };
  if (found) return reused(plans, found, given);
  const step = read(query, given);
  if (shape && found === undefined && !isPromise(step)) plans.keepStep(shape, step);
  return step;
}

function reused(plans: PlanCache, { step: kept, filled }: Found, dataset: AnyDataset): ReadStep {
  const step = kept.again?.(dataset) ?? kept;
  if (!filled) return step;
  return {
    query: plans.next(filled),
    beforeMap: step.beforeMap?.bind(step),
    afterMap: step.afterMap?.bind(step),
    unstreamable: step.unstreamable,
    waitFor: step.waitFor,
  };
}
