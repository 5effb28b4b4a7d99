import { ValidationError } from '@relset/model';
import type { ModelPluginParts, Statement } from '@relset/model/plugin';
import { associationsWith, registerIfLoaded } from '../../registry.js';
import { checkKept, withDependents } from './dependent.js';
import { withTouches } from './touch.js';

/** Refuses a statement that leaves a required parent's key null. A column that cannot be null refuses by itself. */
function checkRequired({ model, action, values }: Statement): void {
  const isEmpty = (name: string): boolean => {
    if (values[name] !== undefined || action !== 'create') return values[name] === null;
    const column = model.definition.columns.get(name)!;
    return column.nullable && (column.default ?? column.defaultFn ?? column.generated) === undefined;
  };
  const empty = associationsWith(model, 'required').flatMap(({ dependsOn }) => dependsOn.filter(isEmpty));
  if (empty.length > 0)
    throw new ValidationError(model.name, Object.fromEntries(empty.map((name) => [name, ['is required']])));
}

/**
 * The options `required`, `touch` and `dependent`. They wrap the statement, and so see what the model's hooks have
 * set, and run whatever the order of the plugins. A save may come before every model is defined.
 */
export const lifecycle: Pick<ModelPluginParts, 'needsTransaction' | 'destroy' | 'send'> = {
  needsTransaction({ model, action }) {
    if (action === 'destroy' && associationsWith(model, 'dependent').length > 0) return true;
    return registerIfLoaded(model) && associationsWith(model, 'touch').length > 0;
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
    checkRequired(statement);
    await withTouches(statement, send);
  },
};
