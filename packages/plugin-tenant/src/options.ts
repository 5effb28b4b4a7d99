import { UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf } from '@relset/sql-ast/plugin';

/** What names a tenant. A number and its text name the same one. */
export type TenantId = string | number | bigint;

/** How tenants are kept apart: by a column, by a schema each, or by PostgreSQL's row-level security. */
export type TenantOptions<Id extends TenantId = TenantId> =
  | {
      /** The property that holds the tenant's id. Every table that has it is a tenant's table. */
      readonly column: string;
    }
  | {
      /** The name of a tenant's schema, which in MySQL is a database. No two tenants may have the same. */
      schema(id: Id): string;
      /** The schemas that follow it on the search path. The default is `['public']`, and in MySQL the URL's database. */
      readonly shared?: readonly string[] | undefined;
    }
  | {
      /** The setting that the policies read, such as `'app.tenant'`. */
      readonly setting: string;
      /** The role that a tenant's statements run as. It is needed where policies do not bind the user who connects. */
      readonly role?: string | undefined;
    };

const WAYS = { column: [], schema: ['shared'], setting: ['role'] };

export function checkTenantOptions(options: unknown): void {
  const given = Object.entries(WAYS).filter(([name]) => Object.hasOwn(Object(options) as object, name));
  if (given.length !== 1)
    throw new UsageError('tenants() takes exactly one of the options column, schema and setting.');
  checkOptions('tenants()', options as object, given.flat(2));
  const { column, schema, shared, setting, role } = options as Record<string, unknown>;
  const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';
  const check = (valid: boolean, name: string, wanted: string): void => {
    if (!valid) throw new UsageError(`The option ${name} of tenants() is ${wanted}.`);
  };
  const [way] = given[0]!;
  if (way === 'column') check(isName(column), way, "a property's name, such as 'tenantId'");
  if (way === 'schema') check(typeof schema === 'function', way, "a function from an id to a schema's name");
  if (way === 'setting')
    check(
      isName(setting) && /^\w+(\.\w+)+$/.test(setting as string),
      way,
      "a name with a dot, such as 'app.tenant'",
    );
  check(
    shared === undefined || (Array.isArray(shared) && shared.every(isName)),
    'shared',
    'a list of schemas',
  );
  // To PostgreSQL, "none" is the user who connects.
  check(role === undefined || (isName(role) && role !== 'none'), 'role', "a role's name");
}

/** A missing id must never pass for a tenant's, as the text "undefined" or an empty setting would. */
export function checkId(call: string, id: unknown): TenantId {
  if ((typeof id === 'string' && id !== '') || typeof id === 'bigint' || Number.isSafeInteger(id))
    return id as TenantId;
  throw new UsageError(
    `${call}() takes a tenant's id as text, an integer or a bigint, but got ${id === '' ? 'empty text' : kindOf(id)}.`,
  );
}
