export { keyOf, keyText, parseKey, whereKey } from './class/keys.js';
export { storedValue } from './instance/changes.js';
export { runningLikeInstance } from './instance/origin.js';
export { fillMissing, homeOf, markStored, restoreOnRollback, rowOf } from './instance/stored.js';
export * from './plugins/seams.js';
export type * from './plugins/types.js';
export { destroyInstance, destroyRows } from './write/destroy.js';
export { updateRow } from './write/save.js';
export { atomically } from './write/transaction.js';
