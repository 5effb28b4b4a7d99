import type { AnyDatabase } from '@relset/dataset';
import type { Result } from '@relset/dataset/adapter';
import {
  afterTransaction,
  catalogueSql,
  dialectOf,
  type Request,
  type Viewpoint,
  viewpointOf,
  withStatement,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { classify, node, transform } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import type { Isolation, Tenant } from './isolation.js';
import { tablesIn, type UsedTable } from './tables.js';

type Next = (request: Request) => Promise<Result>;

/** For how many milliseconds an answer of the catalogue counts. Other programs change the schema too. */
const LIFE = 10_000;

function keyOf({ schema, name }: UsedTable, { server, settings }: Viewpoint): string {
  return JSON.stringify([server, settings.get('role'), schema, name]);
}

/** Refuses statements on tables that the isolation cannot protect. Which those are, only the database knows. */
export class Guard {
  readonly #facts = new LRUCache<string, { readonly value: unknown }>({ max: 2000, ttl: LIFE });

  constructor(
    private readonly db: AnyDatabase,
    private readonly isolation: Isolation,
  ) {}

  authorize(request: Request, tenant: Tenant, viewpoint: Viewpoint): Promise<void> | undefined {
    const { statement } = request;
    if (statement.kind === 'truncate' && statement.cascade && tenant !== null) {
      throw new UsageError(
        "truncate({ cascade: true }) may empty every tenant's tables. Use it inside db.acrossTenants(...).",
      );
    }
    // A refusal is never taken from memory, so that a table which was just created or mended can be used at once.
    const open = tablesIn(statement).filter((table) => {
      if (!this.isolation.needsCheck(table, tenant)) return false;
      const known = this.#facts.get(keyOf(table, viewpoint));
      return !known || this.isolation.check(table, known.value, tenant, request) !== undefined;
    });
    const ddl = this.isolation.checkDdl && this.#isDdl(request);
    if (open.length === 0 && !ddl) return undefined;
    return (async () => {
      if (ddl) await this.isolation.checkDdl!(request, catalogueSql(this.db, request), tenant);
      for (const table of open) {
        const value = await this.#describe(table, request, viewpoint);
        if (value === undefined) continue;
        const refusal = this.isolation.check(table, value, tenant, request);
        if (refusal) throw refusal;
      }
    })();
  }

  /** The shared schema that has a table, if the tenant's own is not the place for it. */
  async sharedSchemaOf(
    table: UsedTable,
    request: Request,
    viewpoint: Viewpoint = viewpointOf(this.db, request),
  ): Promise<string | undefined> {
    if (viewpoint.searchPath === undefined || table.schema !== undefined || table.declared) return undefined;
    const facts =
      this.#facts.get(keyOf(table, viewpoint))?.value ?? (await this.#describe(table, request, viewpoint));
    return facts === undefined ? undefined : this.isolation.sharedSchemaOf!(facts, viewpoint);
  }

  /** Sends a request in which each shared table has its schema. */
  async withSharedSchemas(request: Request, next: Next): Promise<Result> {
    const viewpoint = viewpointOf(this.db, request);
    const schemas = new Map<object, string>();
    for (const table of viewpoint.searchPath === undefined ? [] : tablesIn(request.statement)) {
      const schema = await this.sharedSchemaOf(table, request, viewpoint);
      if (schema !== undefined) schemas.set(table, schema);
    }
    if (schemas.size === 0) return await next(request);
    const statement = transform(request.statement, (each, descend) =>
      each.kind === 'table' && schemas.has(each)
        ? node({ ...descend(each), schema: schemas.get(each) })
        : descend(each),
    );
    return await next(withStatement(this.db, request, statement));
  }

  async #describe(table: UsedTable, request: Request, viewpoint: Viewpoint): Promise<unknown> {
    const value = await this.isolation.describe(table, catalogueSql(this.db, request), request);
    if (value !== undefined) this.#facts.set(keyOf(table, viewpoint), { value });
    return value;
  }

  #isDdl({ statement, text }: Request): boolean {
    return statement.kind === 'raw' && classify(text, dialectOf(this.db)).effect === 'schema';
  }

  /** Forgets what it knows when DDL runs on these connections, and again when that commits. */
  watch(request: Request, next: Next): Promise<Result> {
    if (!this.#isDdl(request)) return next(request);
    const forget = (): void => this.#facts.clear();
    afterTransaction(this.db, forget, request.server);
    return next(request).finally(forget);
  }
}
