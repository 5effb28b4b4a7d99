export type { ObjectName, RoutineName } from './object-sql.js';
export type { ObjectType } from './object-types.js';
export { type CommentMethods, type DatasetCommentMethods, pgComment } from './pg-comment.js';
