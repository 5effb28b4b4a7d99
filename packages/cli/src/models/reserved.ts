/** What a file with models imports. */
export const MODEL_IMPORTS = [
  'associations',
  'db',
  'manyToMany',
  'manyToOne',
  'model',
  'oneToMany',
  'oneToOne',
];

/** The members of a model with associations. This package needs neither, so a test keeps the list whole. */
export const MODEL_MEMBERS =
  `afterCommit afterCreate afterDestroy afterRollback afterSave afterUpdate afterValidation
  assign associations beforeCreate beforeDestroy beforeSave beforeUpdate beforeValidation delete destroy isChanged
  isDestroyed isLoaded isNew linkTo load pendingChanges related reload save toJSON update validate validationErrors`.split(
    /\s+/,
  );

/** Globals that a class must not hide from the code that imports it, or from the compiler's own output. */
export const GLOBAL_CLASSES =
  `Array BigInt Boolean Buffer Date Error Function Infinity Map NaN Number Object Promise
  Record Reflect Set String Symbol WeakMap WeakSet`.split(/\s+/);
