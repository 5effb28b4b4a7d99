import type { TableExpressions } from '../part/drift-part.js';
import type { CheckContext } from './context.js';
import { spellingOf } from './names.js';
import type { ColumnState } from './state.js';

/** Tells whether types and expressions are the same, as far as the database has said so. */
export interface TableMeanings {
  sameType(a: string, b: string): boolean;
  /** With `column`, they are values for that column. */
  sameExpression(a: string, b: string, column?: ColumnState): boolean;
  isDefaultClass(method: string | null, name: string): boolean;
}

interface Asked extends TableExpressions {
  readonly expressions: TableExpressions['expressions'][number][];
  readonly normal: Map<string, string | undefined>;
}

/**
 * Collects the questions that spelling does not settle, to put them to the database together. Until `resolve` has
 * done that, the answer to each is no. So a comparison runs twice: once to ask, and once to know.
 */
export class Meanings {
  readonly #types = new Map<string, string | undefined>();
  readonly #tables = new Map<object, Asked>();
  #classes: ReadonlySet<string> | undefined;
  #wantsClasses = false;

  constructor(private readonly context: CheckContext) {}

  /** `id` is the same object in both runs. */
  of(id: object, table: string, columns: readonly ColumnState[]): TableMeanings {
    const { dialect } = this.context;
    const asked: Asked = this.#tables.get(id) ?? { table, columns, expressions: [], normal: new Map() };
    this.#tables.set(id, asked);
    const normalType = (type: string): string | undefined => {
      if (!this.#types.has(type)) this.#types.set(type, undefined);
      return this.#types.get(type);
    };
    const normalExpression = (text: string, column: ColumnState | undefined): string | undefined => {
      const key = JSON.stringify([text, column?.name]);
      if (!asked.normal.has(key)) {
        asked.normal.set(key, undefined);
        asked.expressions.push({ text, column });
      }
      return asked.normal.get(key);
    };
    return {
      sameType: (a, b) => a === b || agree(normalType(a), normalType(b)),
      sameExpression: (a, b, column) =>
        a === b ||
        agree(normalExpression(a, column), normalExpression(b, column)) ||
        spellingOf(dialect, a) === spellingOf(dialect, b),
      isDefaultClass: (method, name) => {
        this.#wantsClasses = true;
        return this.#classes?.has(`${method ?? 'btree'}.${name}`) ?? false;
      },
    };
  }

  async resolve(): Promise<void> {
    const { part, db, dump } = this.context;
    const types = [...this.#types.keys()];
    const normalTypes = types.length > 0 ? await part.normalTypes(types, dump) : [];
    types.forEach((type, i) => this.#types.set(type, normalTypes[i]));
    const tables = [...this.#tables.values()].filter(({ expressions }) => expressions.length > 0);
    const answers = await part.normalExpressions(tables, db);
    tables.forEach(({ normal }, i) =>
      [...normal.keys()].forEach((key, k) => normal.set(key, answers[i]![k])),
    );
    if (this.#wantsClasses) this.#classes = new Set(await part.defaultOperatorClasses?.(db));
  }
}

function agree(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && a === b;
}
