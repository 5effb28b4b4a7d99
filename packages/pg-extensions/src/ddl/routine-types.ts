import type { Row } from '@relset/dataset';
import type { DropOptions } from '@relset/schema';
import type { ObjectName, SettingValue, TypeName } from '../sql-text.js';

/** An argument of a function or procedure: its type, or that and more. */
export type Argument =
  | TypeName
  | {
      readonly type: TypeName;
      readonly name?: string | undefined;
      readonly mode?: 'in' | 'out' | 'inout' | 'variadic' | undefined;
      /** A value or an expression. */
      readonly default?: unknown;
    };

/** The options of `createProcedure`. */
export interface ProcedureOptions {
  readonly args?: readonly Argument[] | undefined;
  /** The default is `sql`. */
  readonly language?: string | undefined;
  readonly orReplace?: boolean | undefined;
  /** Runs with its owner's privileges. Give it a `search_path` in `set`. */
  readonly securityDefiner?: boolean | undefined;
  /** Settings for the time of a call. A list is for a setting such as `search_path`. */
  readonly set?: Readonly<Record<string, SettingValue | readonly string[]>> | undefined;
  /** For the language `c`: the symbol in the object file that the body names. */
  readonly linkSymbol?: string | undefined;
}

/** The options of `createFunction`. */
export interface FunctionOptions extends ProcedureOptions {
  /** By default `void`, or what the `out` arguments make. */
  readonly returns?:
    | TypeName
    | { readonly setOf: TypeName }
    | { readonly table: Readonly<Record<string, TypeName>> }
    | undefined;
  readonly volatility?: 'immutable' | 'stable' | 'volatile' | undefined;
  /** Gives NULL, without running, when an argument is NULL. */
  readonly strict?: boolean | undefined;
  readonly parallel?: 'safe' | 'restricted' | 'unsafe' | undefined;
  readonly cost?: number | undefined;
  /** How many rows the planner expects of a function that returns a set. */
  readonly rows?: number | undefined;
}

/** The options of `dropFunction` and `dropProcedure`. */
export interface DropRoutineOptions extends DropOptions {
  /** Needed where the name is overloaded. */
  readonly args?: readonly Argument[] | undefined;
}

/** Functions, procedures and anonymous code. A body is code: it is quoted safely, but it runs. */
export interface RoutineMethods {
  /** @example db.createFunction('twice', 'select $1 * 2', { args: ['integer'], returns: 'integer' }) */
  createFunction(name: ObjectName, body: string, options?: FunctionOptions): Promise<void>;
  dropFunction(name: ObjectName, options?: DropRoutineOptions): Promise<void>;
  createProcedure(name: ObjectName, body: string, options?: ProcedureOptions): Promise<void>;
  dropProcedure(name: ObjectName, options?: DropRoutineOptions): Promise<void>;
  /** Gives the `out` and `inout` arguments as a row, or null if there are none. Pass null for each `out` one. */
  callProcedure<R = Row>(name: ObjectName, args?: readonly unknown[]): Promise<R | null>;
  /** Runs an anonymous block, by default in `plpgsql`. */
  do(body: string, options?: { readonly language?: string | undefined }): Promise<void>;
}
