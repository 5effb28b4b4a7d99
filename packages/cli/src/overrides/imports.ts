import { BUILDERS, type NamedTable, Namespace, stringLiteral } from '@relset/schema/internal';
import { GLOBAL_CLASSES, MODEL_IMPORTS } from '../models/reserved.js';
import { classNames } from '../models/source.js';

const BUILT_IN = [
  ...GLOBAL_CLASSES,
  ...`Awaited Exclude Extract Float32Array Float64Array NonNullable Omit Parameters Partial Pick Readonly ReadonlyArray
    Required ReturnType Uint8Array`.split(/\s+/),
];

/** A string, or a capitalised name that is neither a member nor a property. */
const TYPE_NAME =
  /'[^']*'|"[^"]*"|`[^`]*`|(?<![.\p{ID_Continue}$])(\p{Lu}[\p{ID_Continue}$]*)(?![\p{ID_Continue}$]|\??:)/gu;

/** The imports that overrides need. A name that a table or model has already is imported under another. */
export class Imports {
  #scope: Namespace | undefined;
  readonly #modules = new Map<string, Map<string, string>>();

  /** Keeps clear of the names of these tables, and of their models, whether or not the file has any. */
  avoid(tables: readonly NamedTable[]): void {
    const own = [...tables.map(({ variable }) => variable), ...classNames(tables).values()];
    this.#scope = Namespace.ofModule('Type', [...BUILDERS, ...MODEL_IMPORTS, ...own]);
  }

  /** A type, whose capitalised names come from a module, unless TypeScript has them. */
  type(source: string, from: string): string {
    return source.replace(TYPE_NAME, (text, name: string | undefined) =>
      name === undefined || BUILT_IN.includes(name) ? text : this.#local('import type', name, from),
    );
  }

  value(name: string, from: string): string {
    return this.#local('import', name, from);
  }

  lines(): string[] {
    return [...this.#modules].map(([statement, names]) => {
      const list = [...names].map(([name, local]) => (name === local ? name : `${name} as ${local}`));
      return statement.replace('{}', () => `{ ${list.sort().join(', ')} }`);
    });
  }

  #local(verb: string, name: string, from: string): string {
    const statement = `${verb} {} from ${stringLiteral(from)};`;
    const names = this.#modules.get(statement) ?? new Map<string, string>();
    if (!names.has(name)) this.#modules.set(statement, names.set(name, this.#scope!.claim(name)));
    return names.get(name)!;
  }
}
