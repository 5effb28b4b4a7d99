import { UsageError } from '@relset/sql-ast';
import { didYouMean, kindOf } from '@relset/sql-ast/plugin';

/** Every kind of object that takes a comment, with the form of its name. */
export const NAME_FORMS = {
  'access method': 'plain',
  aggregate: 'routine',
  cast: 'template',
  collation: 'qualified',
  column: 'member',
  constraint: 'member',
  conversion: 'qualified',
  database: 'plain',
  domain: 'qualified',
  'domain constraint': 'member',
  'event trigger': 'plain',
  extension: 'plain',
  'foreign data wrapper': 'plain',
  'foreign table': 'qualified',
  function: 'routine',
  index: 'qualified',
  language: 'plain',
  'large object': 'number',
  'materialized view': 'qualified',
  operator: 'template',
  'operator class': 'template',
  'operator family': 'template',
  policy: 'member',
  'procedural language': 'plain',
  procedure: 'routine',
  publication: 'plain',
  role: 'plain',
  routine: 'routine',
  rule: 'member',
  schema: 'plain',
  sequence: 'qualified',
  server: 'plain',
  statistics: 'qualified',
  subscription: 'plain',
  table: 'qualified',
  tablespace: 'plain',
  'text search configuration': 'qualified',
  'text search dictionary': 'qualified',
  'text search parser': 'qualified',
  'text search template': 'qualified',
  transform: 'template',
  'transform for': 'template',
  trigger: 'member',
  type: 'qualified',
  view: 'qualified',
} as const;

/** A kind of object that takes a comment. */
export type ObjectType = keyof typeof NAME_FORMS;

/** The type that text stands for, in any case and with spaces or underscores. */
export function objectTypeOf(given: unknown): ObjectType {
  if (typeof given !== 'string') {
    throw new UsageError(`commentOn() takes a type such as 'table' first, but got ${kindOf(given)}.`);
  }
  const type = given
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();
  if (Object.hasOwn(NAME_FORMS, type)) return type as ObjectType;
  const known = Object.keys(NAME_FORMS);
  const advice = didYouMean(type, known) || ` The types are: ${known.join(', ')}.`;
  throw new UsageError(`PostgreSQL cannot comment on a ${JSON.stringify(given)}.${advice}`);
}
