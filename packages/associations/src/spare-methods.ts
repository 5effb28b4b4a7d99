import { type UntypedDataset, withMethods } from '@relset/dataset/plugin';

/** Each method in an object of its own, since `withMethods` keeps a prototype for each object that it is given. */
const singles = new WeakMap<object, readonly (readonly [string, object])[]>();

/** A dataset with those of some methods whose names are free. The user's own scopes and methods keep theirs. */
export function withSpareMethods(dataset: UntypedDataset, methods: object): UntypedDataset {
  let all = singles.get(methods);
  if (!all) {
    const properties = Object.entries(Object.getOwnPropertyDescriptors(methods));
    all = properties.map(([name, property]) => [name, Object.defineProperty({}, name, property)]);
    singles.set(methods, all);
  }
  return all.reduce(
    (more, [name, single]) => (name in more ? more : withMethods(more, single, 'An association')),
    dataset,
  );
}
