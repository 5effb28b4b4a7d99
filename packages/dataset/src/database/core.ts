import { UnsupportedError } from '@relset/sql-ast';
import type { Dialect, ValueType } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import type { Result, TableKeys } from '../adapter/contract.js';
import { ConnectionError } from '../errors.js';
import { PlanCache } from '../plan-cache/plan-cache.js';
import type { Request, Settings } from '../plugins/types.js';
import type { Frame } from '../transaction/frame.js';
import { Facets, type HeldFacet } from '../viewpoint/facets.js';
import { Ambient } from './ambient.js';
import { Log } from './log.js';
import type { RequestContext } from './request-context.js';
import { type Group, Servers } from './servers.js';
import type { ConnectOptions } from './types.js';

/** What the code that is running has chosen: a server, and at most one open frame on each group. */
export interface Context {
  readonly server: string | undefined;
  readonly frames: readonly Frame[];
  readonly facets?: Facets | undefined;
  /** Settings for every dataset, inside `withViewpoint`. */
  readonly following?: Settings | undefined;
  readonly request?: RequestContext | undefined;
}

/** What a database shares with all that `use` makes from it: connections, transactions and the log. */
export class Core {
  readonly context = new Ambient<Context>();
  readonly dialect: Dialect;
  readonly noFacets: Facets;
  readonly log: Log;
  readonly emptyListNulls: boolean;
  readonly waitTimeout: number;
  /** The column types of tables that are written without a definition. */
  readonly columnTypes = new LRUCache<string, ReadonlyMap<string, ValueType>>({ max: 500, ttl: 10_000 });
  /** What `Adapter.echoesWrites` has said of each table. */
  readonly echoing = new LRUCache<string, boolean>({ max: 500, ttl: 10_000 });
  /** What `Adapter.tableKeys` has said of each table. */
  readonly tableKeys = new LRUCache<string, TableKeys>({ max: 500, ttl: 10_000 });
  readonly plans: PlanCache | undefined;
  readonly closers: (() => unknown)[] = [];
  closing: Promise<void> | undefined;
  /** The last step of every database's execute hooks. */
  execute: (request: Request) => Promise<Result>;

  constructor(
    readonly servers: Servers,
    options: ConnectOptions,
    dispatch: (core: Core, request: Request) => Promise<Result>,
  ) {
    this.execute = (request) => dispatch(this, request);
    this.dialect = servers.main.primary.dialect;
    this.noFacets = new Facets(new Map(), servers.main.primary.settings);
    this.log = new Log(options.log);
    this.emptyListNulls = options.emptyListNulls === true;
    this.plans = options.planCache === false ? undefined : new PlanCache(this.dialect, servers.sharded);
    this.waitTimeout = options.waitTimeout ?? 30_000;
  }

  /** Drops what the catalogue has said of tables, since one may have changed. */
  forgetTables(): void {
    this.columnTypes.clear();
    this.echoing.clear();
    this.tableKeys.clear();
  }

  /** The group that work goes to now, unless it names a server itself. */
  group(server?: string): Group {
    return this.servers.group(server ?? this.context.getStore()?.server);
  }

  frame(group: Group): Frame | undefined {
    return this.context.getStore()?.frames.find((frame) => frame.session.group === group);
  }

  /** Runs a function with a frame as the innermost of its group. */
  enter<T>(frame: Frame, server: string | undefined, work: () => T): T {
    const outer = this.context.getStore();
    const others = outer?.frames.filter((other) => other.session.group !== frame.session.group) ?? [];
    return this.context.run({ ...outer, server: server ?? outer?.server, frames: [frame, ...others] }, work);
  }

  /** Runs a function with more facets. */
  withFacets<T>(added: Iterable<readonly [string, HeldFacet]>, work: () => T): T {
    const outer = this.context.getStore();
    const facets = (outer?.facets ?? this.noFacets).with(added);
    if (facets.settings.size > 0 && !this.servers.main.primary.settings)
      throw new UnsupportedError('session settings', this.dialect.title);
    return this.context.run({ server: undefined, frames: [], ...outer, facets }, work);
  }

  withRequestContext<T>(added: RequestContext, work: () => T): T {
    const outer = this.context.getStore();
    return this.context.run(
      { server: undefined, frames: [], ...outer, request: { ...outer?.request, ...added } },
      work,
    );
  }

  checkOpen(): void {
    if (this.closing) throw new ConnectionError('The database is closed. Call connect() for a new one.');
  }
}
