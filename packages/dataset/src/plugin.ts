export { type Access, accessOf } from './database/access.js';
export * from './plugins/database-seams.js';
export * from './plugins/dataset-seams.js';
export { defineMethods } from './plugins/methods.js';
export type * from './plugins/types.js';
export type { Outcome } from './transaction/callbacks.js';
export * from './plugins/viewpoint-seams.js';
export type { Facet } from './viewpoint/facets.js';
export { canReuse, type Place, type Viewpoint } from './viewpoint/viewpoint.js';
