import { type DriverValue, UsageError } from '@relset/sql-ast';
import {
  type Bindings,
  checkOptions,
  classify,
  isPlainObject,
  isPromise,
  kindOf,
  NODE,
} from '@relset/sql-ast/plugin';
import { dispatch } from '../../database/dispatch.js';
import { compileFor, requestFor, withCallerStack } from '../../database/execute.js';
import { checkFunction } from '../../transaction/connection.js';
import { changeState, type DatasetBase, QUERY, runStateOf, STATE } from '../state.js';
import { planRead } from './read.js';
import { all } from './rows.js';

export function toSql(this: DatasetBase): { text: string; values: readonly DriverValue[] } {
  const state = this[STATE];
  const plan =
    state.returning || state.conflict || state.overriding ? undefined : planRead(this, this[QUERY]);
  if (isPromise(plan)) {
    plan.catch(() => {});
    throw new UsageError(
      "This dataset's SQL depends on types that the database must report. Give its tables definitions.",
    );
  }
  const { text, values } = compileFor(runStateOf(this), plan?.query ?? this[NODE]);
  return { text, values };
}

export async function explain(
  this: DatasetBase,
  options: { analyze?: boolean | undefined } = {},
): Promise<string> {
  checkOptions('explain()', options, ['analyze']);
  const state = this[STATE];
  const { core } = state.host;
  const request = requestFor(runStateOf(this), (await planRead(this, this[QUERY])).query);
  const text = `${core.dialect.explain(options.analyze === true)} ${request.text}`;
  try {
    await state.host.authorize?.(request);
    const explained = { ...request, text, name: undefined, shape: { columns: [], open: true } };
    // Past the hooks: a plan is not the query's rows, and must not be cached as them. But ANALYZE runs the
    // statement, and the shared hooks must hear of every write.
    const { plainRead } = classify(text, core.dialect);
    const { rows } = await (plainRead ? dispatch(core, explained) : core.execute(explained));
    return rows.map((row) => Object.values(row).at(-1)).join('\n');
  } catch (error) {
    throw withCallerStack(error);
  }
}

export function prepare(
  this: DatasetBase,
  action: (dataset: never) => unknown = (dataset) => all.call(dataset),
): (bindings?: Bindings) => unknown {
  checkFunction('prepare', action);
  this[STATE].host.core.plans?.expect(this[QUERY]);
  return (bindings = {}) => {
    if (!isPlainObject(bindings))
      throw new UsageError(`A prepared statement takes an object of values, but got ${kindOf(bindings)}.`);
    return action(changeState(this, { bindings: { ...bindings } }) as never);
  };
}
