import { isInstance, type ModelInfo, type Relation, type Relations } from '@relset/model/plugin';
import { related } from './changing/related.js';
import type { Association } from './contract.js';
import { entryOf } from './instances/cache.js';
import { joinRelated } from './querying/joins.js';
import { associationNames, associationOf } from './registry.js';

function relation({ name, targets, dependsOn, many, tie, options }: Association): Relation {
  const narrowed = [options.scope, options.limit, options.offset, options.as].some(
    (each) => each !== undefined,
  );
  return {
    name,
    targets,
    ownerKey: dependsOn,
    foreignKey: many && tie?.in === 'target' && !narrowed ? tie.key : undefined,
    datasetOf: (owner) => related.call(owner, name),
    join: (owners, as, scope) => joinRelated.call(owners, name, { as, scope }),
    loadedBy(owner) {
      const entry = entryOf(owner, name);
      return entry?.shown ? [entry.value].flat().filter(isInstance) : [];
    },
  };
}

/** A model's associations, as other plugins read them. */
export function relations(model: ModelInfo): Relations {
  return { names: () => associationNames(model), get: (name) => relation(associationOf(model, name)) };
}
