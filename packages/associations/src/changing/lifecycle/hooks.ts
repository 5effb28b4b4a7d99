import type { Row } from '@relset/dataset';
import { type FieldErrors, ValidationError } from '@relset/model';
import { type Instance, isFilledOnCreate, modelOf, type ModelPluginParts } from '@relset/model/plugin';
import { associationsWith, registerIfLoaded } from '../../registry.js';
import { checkKept, withDependents } from './dependent.js';
import { touchRelated, withTouches } from './touch.js';

/** The errors for the keys of required parents that an instance's row would lack with these values. */
function missingParents(instance: Instance, values: Readonly<Row>): FieldErrors {
  const isEmpty = (name: string): boolean =>
    values[name] === undefined ? instance.isNew && !isFilledOnCreate(instance, name) : values[name] === null;
  const empty = associationsWith(modelOf(instance), 'required').flatMap(({ dependsOn }) =>
    dependsOn.filter(isEmpty),
  );
  return Object.fromEntries(empty.map((name) => [name, ['is required']]));
}

function checkRequired(instance: Instance, values: Readonly<Row>): void {
  const errors = missingParents(instance, values);
  if (Object.keys(errors).length > 0) throw new ValidationError(modelOf(instance).name, errors);
}

/**
 * The options `required`, `touch` and `dependent`. They wrap the statement, and so see what the model's hooks have
 * set, and run whatever the order of the plugins. A save may come before every model is defined.
 */
export const lifecycle: Pick<
  ModelPluginParts,
  'needsTransaction' | 'validate' | 'destroy' | 'send' | 'sendMany'
> = {
  needsTransaction({ model, action }) {
    if (action === 'destroy' && associationsWith(model, 'dependent').length > 0) return true;
    return registerIfLoaded(model) && associationsWith(model, 'touch').length > 0;
  },

  validate(errors, instance, write) {
    // A save that is otherwise valid goes on to its hooks, which may still give the key.
    const later = write && Object.keys(errors).length === 0;
    if (later || !registerIfLoaded(modelOf(instance))) return Promise.resolve(errors);
    const changes = Object.entries(instance.pendingChanges()).map(([name, change]) => [name, change!.to]);
    return Promise.resolve({ ...missingParents(instance, Object.fromEntries(changes) as Row), ...errors });
  },

  async destroy(write, next) {
    await next(write);
    await checkKept(write);
  },

  async send(statement, next) {
    const send = (): Promise<void> => next(statement);
    if (statement.action === 'destroy')
      return await withTouches(statement, () => withDependents(statement, send));
    if (!registerIfLoaded(statement.model)) return await send();
    checkRequired(statement.instance, statement.values);
    await withTouches(statement, send);
  },

  async sendMany(update, next) {
    const { model, instances, values } = update;
    checkRequired(instances[0]!, values);
    await touchRelated(model, instances, () => next(update));
  },
};
