import type { AnyDatabase } from '@relset/dataset';
import type { Adapter, Result } from '@relset/dataset/adapter';
import { type Request, requestInContext, viewpointOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPromise } from '@relset/sql-ast/plugin';
import { entryKey, fingerprintOf, observedIdentity, viewerOf } from '../entries/keys.js';
import type { Monitor } from '../monitor.js';
import type { Config } from '../options.js';
import type { Link } from '../stores/link.js';
import type { Functions } from '../tables/functions.js';
import { isQuery, type Queries, rawStatementsIn } from '../tables/statements.js';
import { fold } from '../tables/versions.js';
import { choiceOf, defaultsOf, limitOf } from './choice.js';
import { abortable } from './flights.js';
import { Lookup, type Next, type Read } from './lookup.js';
import { Planner } from './planner.js';
import { type Bypass, bypass, type CacheExplanation } from './reasons.js';

type Route = Read | Bypass;

/** Decides which reads go through the cache. */
export class Reader {
  readonly #db: AnyDatabase;
  readonly #config: Config;
  readonly #link: Link;
  readonly #queries: Queries;
  readonly #functions: Functions;
  readonly #lookup: Lookup;
  readonly #planners = new Map<Adapter, Planner>();

  constructor(
    db: AnyDatabase,
    config: Config,
    link: Link,
    monitor: Monitor,
    queries: Queries,
    functions: Functions,
  ) {
    this.#db = db;
    this.#config = config;
    this.#link = link;
    this.#queries = queries;
    this.#functions = functions;
    this.#lookup = new Lookup(link, monitor, config.serializer);
  }

  execute(request: Request, next: Next): Promise<Result> {
    const route = this.#route(request);
    return isPromise(route)
      ? route.then((known) => this.#follow(known, request, next))
      : this.#follow(route, request, next);
  }

  /** Takes the steps of `execute`, and stops short of the query. */
  async explain(request: Request): Promise<CacheExplanation> {
    const route = await this.#route(requestInContext(this.#db, request));
    if ('reason' in route) return explanationOf(route);
    const found = await this.#lookup.find(route);
    return 'reason' in found ? explanationOf(found) : { cacheable: true, key: route.key, ttl: route.ttl };
  }

  #follow(route: Route, request: Request, next: Next): Promise<Result> {
    return 'reason' in route ? pass(route, request, next) : this.#read(route, next);
  }

  async #read(read: Read, next: Next): Promise<Result> {
    const found = await this.#lookup.find(read);
    return await ('reason' in found
      ? pass(found, read.request, next)
      : this.#lookup.serve(read, found, next));
  }

  /** All that can be decided without the store. `callsRead` says that the functions have been found not to write. */
  #route(request: Request, callsRead = false): Route | Promise<Route> {
    if (request.context?.current) return bypass('current');
    const choice = choiceOf(request);
    if (choice === false) return bypass('uncached');
    const defaults = defaultsOf(request);
    const policy = defaults?.policy ?? this.#config.policy;
    if (!choice && !policy) return bypass('not-requested');
    if (!givesRows(request)) return bypass('not-a-read');
    const facts = this.#queries.factsOf(request);
    if (!facts.onlyReads) return bypass('not-a-read');
    const { text, statement } = request;
    if (!choice) {
      if (this.#queries.isVolatile(request)) return bypass('volatile');
      if (!policy!({ text, tables: facts.tables, limit: limitOf(statement) })) return bypass('policy');
    }

    let declared = (choice ?? defaults)?.tables;
    if (facts.raw) {
      const raws = rawStatementsIn(statement);
      if (!declared && raws.some((raw) => !raw.tables))
        return bypass('undeclared-tables', choice ? 'error' : 'plain');
      declared = [
        ...(declared ?? []),
        ...raws.flatMap((raw) => raw.tables ?? []).map(({ name }) => fold(name)),
      ];
    }

    const viewpoint = viewpointOf(this.#db, request);
    const { adapter, held } = viewpoint;
    if (held) return bypass('held-connection');
    const writes = !choice && !callsRead && this.#functions.mayWrite(facts.unknownCalls, request.server);
    if (writes === true) return bypass('writing-function');
    if (writes)
      return writes.then((answer) => (answer ? bypass('writing-function') : this.#route(request, true)));
    if (!this.#link.usable) return bypass('store-unavailable', 'fresh');
    const identity = observedIdentity(adapter);
    if (identity === undefined) return bypass('mixed-connections', 'fresh');
    if (typeof identity !== 'string') {
      return abortable(identity, request.signal).then((known) =>
        known === undefined ? bypass('mixed-connections', 'fresh') : this.#route(request, true),
      );
    }
    const viewer = viewerOf(viewpoint, identity);
    const planner = this.#plannerOf(adapter);
    const memo = planner.memoOf(facts, text);
    const fingerprint = fingerprintOf(memo.digest + viewer, request.values);
    return {
      request,
      adapter,
      planner,
      memo,
      facts,
      declared,
      asked: choice !== undefined,
      fingerprint,
      key: entryKey(fingerprint, choice?.manual?.for(request), viewer),
      ttl: choice?.ttl ?? defaults?.ttl ?? this.#config.ttl,
    };
  }

  #plannerOf(adapter: Adapter): Planner {
    let planner = this.#planners.get(adapter);
    if (!planner) this.#planners.set(adapter, (planner = new Planner(adapter, this.#config.serializer.name)));
    return planner;
  }
}

function pass({ outcome, message }: Bypass, request: Request, next: Next): Promise<Result> {
  if (outcome === 'error') throw new UsageError(message);
  return next(outcome === 'fresh' ? { ...request, fresh: true } : request);
}

function explanationOf({ reason, message }: Bypass): CacheExplanation {
  return { cacheable: false, reason, message };
}

function givesRows({ shape, cursor, perform, stored, statement }: Request): boolean {
  return shape !== null && !cursor && !perform && !stored && isQuery(statement);
}
