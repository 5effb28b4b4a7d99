export { model } from './class/define.js';
export type * from './class/types.js';
export { Model, type PendingChanges, type WriteAction } from './instance/model.js';
export { optimisticLocking, StaleRow } from './plugins/optimistic-locking.js';
export { type TimestampOptions, timestamps } from './plugins/timestamps.js';
export type { ModelPlugin } from './plugins/types.js';
export { type FieldErrors, ValidationError } from './validation/errors.js';
export type * from './validation/types.js';
export type { SaveOptions } from './write/save.js';
