import type { AnyDatabase, Database } from '@relset/dataset';
import { adaptersOf, dialectOf, type Viewpoint, viewpointOf, withFacet } from '@relset/dataset/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { type Dialect, kindOf, quoteName, splitStatements, tokenize } from '@relset/sql-ast/plugin';
import { FACET, type Isolation, noTenant, type Tenant } from '../isolation.js';
import type { TenantId } from '../options.js';
import { checkTarget, targetsOf } from './ddl.js';
import type { SchemaSql } from './part.js';

/** The facet that holds the tenant whose schema `migrateTenants` is at. */
const MIGRATING = 'tenant being migrated';

const SAMPLE_ID = '7531902468';

/** What stands before and after the id in the name of every tenant's schema, if the function says so by its results. */
function affixesOf(nameOf: (id: TenantId) => string): readonly string[] | undefined {
  try {
    const parts = nameOf(SAMPLE_ID).split(SAMPLE_ID);
    return parts.length === 2 && parts.join('') !== '' ? parts : undefined;
  } catch {
    return undefined;
  }
}

/** Each tenant has a schema at the front of the search path. The facts of a table are the schemas that have its name. */
export class SchemaIsolation implements Isolation<ReadonlySet<string>> {
  readonly #affixes: readonly string[] | undefined;
  readonly #dialect: Dialect;
  /** Those of every server. */
  readonly #shared: readonly string[];

  constructor(
    private readonly db: AnyDatabase,
    private readonly part: SchemaSql,
    private readonly nameOf: (id: TenantId) => string,
    private readonly chosen: readonly string[] | undefined,
  ) {
    this.#affixes = affixesOf(nameOf);
    this.#dialect = dialectOf(db);
    this.#shared = chosen ?? [...new Set(adaptersOf(db).flatMap((adapter) => part.sharedSchemas(adapter)))];
  }

  /** Whether statements have to name the schema of a shared table, since the database looks in one schema only. */
  get namesSharedSchemas(): boolean {
    return !this.part.searchesPath;
  }

  /** Without a pattern in the names, any schema that is not shared may be a tenant's. */
  readonly #isTenants = (schema: string): boolean => {
    const fold = (name: string): string => (this.#dialect.foldsNames ? name.toLowerCase() : name);
    const [before = '', after = ''] = this.#affixes?.map(fold) ?? [];
    return (
      !this.#shared.includes(schema) &&
      !this.part.isReserved(schema) &&
      fold(schema).startsWith(before) &&
      fold(schema).endsWith(after)
    );
  };

  /** Goes on from the tenant's schema to the shared ones. A migration must never meet their tables by chance. */
  sharedSchemaOf(schemas: ReadonlySet<string>, viewpoint: Viewpoint): string | undefined {
    const [own] = tokenize(viewpoint.searchPath!, this.#dialect);
    if (viewpoint.facets.has(MIGRATING) || schemas.has(own!.value)) return undefined;
    if ([...schemas].some(this.#isTenants)) return undefined;
    return (this.chosen ?? this.part.sharedSchemas(viewpoint.adapter)).find((schema) => schemas.has(schema));
  }

  checkDdl: Isolation['checkDdl'] = async ({ text }, run, tenant) => {
    const id = tenant ?? (viewpointOf(this.db).facets.get(MIGRATING)?.value as Tenant);
    if (id === undefined || id === null) return;
    // A migration is deliberate about a name that has a schema.
    const [own, isTenants] = [this.#schemaOf(id), tenant === null ? () => false : this.#isTenants];
    if (this.part.searchesPath) return await this.part.searchesPath.checkDdl(text, run, own, isTenants);
    for (const { tokens } of splitStatements(text, this.#dialect))
      for (const target of targetsOf(tokens)) checkTarget(target, own, isTenants);
  };

  #schemaOf(id: TenantId): string {
    const name: unknown = this.nameOf(id);
    if (typeof name !== 'string' || name === '')
      throw new UsageError(
        `The option schema of tenants() must return a name, but returned ${kindOf(name)}.`,
      );
    if (this.#shared.includes(name) || this.part.isReserved(name))
      throw new UsageError(
        `"${name}" cannot be a tenant's schema, since it is shared or belongs to ${this.#dialect.title}.`,
      );
    return name;
  }

  /** Quoting refuses a name that the server would cut short, and so might confuse with another tenant's. */
  settings(id: TenantId): { search_path: string } {
    const names = [this.#schemaOf(id), ...(this.part.searchesPath ? this.#shared : [])];
    return { search_path: names.map((name) => quoteName(this.#dialect, name)).join(', ') };
  }

  /** Creates a tenant's schema if it is missing, and runs work in it. */
  async migrate<T>(db: Database, id: TenantId, work: () => T): Promise<T> {
    if (db.inTransaction)
      throw new UsageError(
        'migrateTenants() cannot run inside a transaction, since each migration commits on its own.',
      );
    const [schema, settings] = [this.#schemaOf(id), this.settings(id)];
    if (this.part.searchesPath) {
      const marked = (): T => withFacet(db, MIGRATING, { value: id }, work);
      return await this.part.searchesPath.inSchema(db, schema, settings.search_path, marked);
    }
    await db.run(sql`create schema if not exists ${sql.id(schema)}`);
    return await withFacet(db, MIGRATING, { value: id, settings }, work);
  }

  needsCheck: Isolation['needsCheck'] = ({ schema }, tenant) =>
    tenant !== null && (schema === undefined || this.#isTenants(schema));

  describe: Isolation<ReadonlySet<string>>['describe'] = async ({ name }, run) => {
    const ask = (): Promise<readonly string[]> => this.part.schemasWith(name, run);
    // A session cannot enter a lone schema that is missing, and the answer is the same from anywhere.
    const schemas = await (this.part.searchesPath ? ask() : withFacet(this.db, FACET, { value: null }, ask));
    return schemas.length === 0 ? undefined : new Set(schemas);
  };

  check: Isolation<ReadonlySet<string>>['check'] = ({ schema, name }, schemas, tenant) => {
    const own = tenant === undefined ? undefined : this.#schemaOf(tenant!);
    if (own !== undefined && (schema === undefined ? schemas.has(own) : schema === own)) return undefined;
    // Without a pattern, a table that only one schema has may be the application's own, such as `audit.events`.
    const unshared = [...schemas].filter((each) => !this.#shared.includes(each));
    const isOwnTable = schema !== undefined && !this.#affixes && unshared.length === 1;
    if (isOwnTable || !unshared.some(this.#isTenants)) return undefined;
    if (own === undefined) return noTenant(name);
    // The search path would go on to a shared schema, where all tenants without the table would meet.
    return new UsageError(
      schema === undefined
        ? `The schema "${own}" has no table "${name}", though others have. Run db.migrateTenants(), or if the table is shared, name its schema in the definition.`
        : `"${schema}"."${name}" is another tenant's table. Use it inside db.acrossTenants(...).`,
    );
  };
}
