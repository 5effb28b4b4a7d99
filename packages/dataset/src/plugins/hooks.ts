import { NONE, type StatementNode } from '@relset/sql-ast/plugin';
import type { Result } from '../adapter/contract.js';
import type { Core } from '../database/core.js';
import type { DdlEvent, PluginParts } from '../database/types.js';
import type { Request, Settings } from './types.js';

/** The hooks of a list of plugins over a core, each kind joined into one function. */
export class Hooks {
  readonly rewrite: ((statement: StatementNode, settings: Settings) => StatementNode) | undefined;
  /** What the rewrites depend on. Undefined if one of them does not say. */
  readonly rewriteKey: (settings: Settings) => readonly unknown[] | undefined;
  /** Gives a promise only if a plugin does. */
  readonly authorize: ((request: Request) => void | Promise<void>) | undefined;
  readonly locateTable: PluginParts['locateTable'];
  readonly execute: (request: Request) => Promise<Result>;
  /** The `name` of requests. It is a method, so that a hook's changed copy of a request is named by its own text. */
  readonly nameRequest: Request['name'];
  readonly afterDdl: (event: DdlEvent) => Promise<void>;

  constructor(
    readonly core: Core,
    plugins: readonly { readonly parts: PluginParts }[],
  ) {
    this.execute = (request) => core.execute(request);
    this.afterDdl = async () => {};
    this.rewriteKey = () => NONE;
    for (const { parts } of plugins.toReversed()) {
      const { rewrite, rewriteKey, authorize, locateTable, execute, nameRequest, afterDdl } = this;
      if (parts.rewrite) {
        this.rewrite = (statement, settings) =>
          parts.rewrite!(statement, (changed) => rewrite?.(changed, settings) ?? changed, settings);
        this.rewriteKey = (settings) => {
          const own = parts.rewriteDependsOn?.(settings);
          const rest = own && rewriteKey(settings);
          return rest && [parts, own.length, ...own, ...rest];
        };
      }
      if (parts.authorize) {
        this.authorize = (request) => {
          const pending = parts.authorize!(request);
          return pending ? pending.then(() => authorize?.(request)) : authorize?.(request);
        };
      }
      if (parts.locateTable) {
        this.locateTable = async (table, request) =>
          (await parts.locateTable!(table, request)) ?? (await locateTable?.(table, request));
      }
      if (parts.execute) this.execute = (request) => parts.execute!(request, execute);
      if (parts.statementName) {
        this.nameRequest = function (this: Request, connection) {
          return parts.statementName!(this, connection, () => nameRequest?.call(this, connection));
        };
      }
      if (parts.afterDdl) this.afterDdl = (event) => parts.afterDdl!(event, () => afterDdl(event));
    }
  }
}
