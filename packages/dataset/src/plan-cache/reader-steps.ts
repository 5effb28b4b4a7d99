import { isPromise, type SelectNode } from '@relset/sql-ast/plugin';
import type { AnyDataset } from '../dataset/result-types.js';
import { type DatasetBase, FOLLOW, QUERY, STATE } from '../dataset/state.js';
import type { PlanDependencies, Reader, ReadStep } from '../plugins/types.js';
import type { Shape } from './shape.js';

/** Adds what readers say that they depend on to the shape of a query. */
class Dependencies implements PlanDependencies {
  constructor(private readonly shape: Shape) {}

  value(value: unknown): void {
    this.shape.tokens.push(value);
  }

  dataset(given: AnyDataset): void {
    const dataset = given as unknown as DatasetBase;
    const { readers, mapRows, returning, conflict, overriding } = dataset[STATE];
    this.shape.tokens.push(
      readers.length,
      mapRows === undefined,
      returning === null && conflict === null && !overriding,
    );
    this.source(dataset);
    this.shape.query(dataset[QUERY]);
    for (let i = 0; i < readers.length; i++) this.reader(readers[i]!.read, dataset);
  }

  unknown(): void {
    this.shape.known = false;
  }

  source(dataset: DatasetBase): void {
    const { host, server, settings } = dataset[STATE];
    // What follows a dataset is a function, which may do anything to those nested in it.
    if (settings.has(FOLLOW)) this.unknown();
    this.shape.tokens.push(host, server);
  }

  reader(read: Reader, dataset: DatasetBase): void {
    if (!read.dependsOn) return this.unknown();
    this.shape.tokens.push(read);
    read.dependsOn(dataset as unknown as AnyDataset, this);
    this.shape.tokens.push(read);
  }
}

/** A reader's step for a query. One that says what it depends on is not asked again once its shape is kept. */
export function stepOf(read: Reader, query: SelectNode, dataset: DatasetBase): ReadStep | Promise<ReadStep> {
  const { host, server, bindings } = dataset[STATE];
  const { plans } = host.core;
  const given = dataset as unknown as AnyDataset;
  const shape = read.dependsOn && plans?.keyOfStep(query, bindings !== undefined);
  if (!plans || !shape) return read(query, given);
  const dependencies = new Dependencies(shape);
  dependencies.value(host.core.group(server));
  dependencies.source(dataset);
  dependencies.reader(read, dataset);
  const found = shape.known ? plans.findStep<ReadStep>(shape) : null;
  if (found) {
    const step = found.step.again?.(given) ?? found.step;
    return found.query ? withStepQuery(step, found.query) : step;
  }
  const step = read(query, given);
  if (found === undefined && !isPromise(step)) plans.keepStep(shape, step);
  return step;
}

function withStepQuery(step: ReadStep, query: SelectNode): ReadStep {
  return {
    query,
    beforeMap: step.beforeMap?.bind(step),
    afterMap: step.afterMap?.bind(step),
    unstreamable: step.unstreamable,
    waitFor: step.waitFor,
  };
}
