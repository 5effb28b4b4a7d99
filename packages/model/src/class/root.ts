import type { Row } from '@relset/dataset';
import { generate } from '@relset/dataset/adapter';
import type { ChangeTracker } from '../instance/trackers.js';
import { STATE, State } from '../instance/state.js';

export type Constructor = new (values?: unknown) => object;

/** The class at the root of one model's subclasses, and the way to make its instances from stored rows. */
export interface Root {
  readonly class: Constructor;
  load(Class: Constructor, rows: readonly Row[]): object[];
}

/** Starts an instance that was made with `new`. */
export type Begin = (instance: object, values: unknown, Class: Constructor) => void;

type Trackers = ReadonlyMap<string, ChangeTracker>;

/**
 * Rows pass through the user's constructors, so that class fields and private members work. They reach the root
 * by a variable rather than as the argument, which a constructor may change.
 */
export function makeRoot(trackers: Trackers, hidden: readonly string[], begin: Begin): Root {
  return (
    (trackers.size > 0 ? generatedRoot(trackers, hidden, begin) : undefined) ?? plainRoot(trackers, begin)
  );
}

/**
 * Keeps the stored values in private fields: one word a column, and no second object for each row. An instance that
 * needs a State moves the values there, and keeps the State in the first of those fields.
 */
function generatedRoot(trackers: Trackers, hidden: readonly string[], begin: Begin): Root | undefined {
  const columns = [...trackers].map(([name, tracker], i) => ({ key: JSON.stringify(name), tracker, i }));
  const each = (line: (column: (typeof columns)[number]) => string): string => columns.map(line).join('\n');
  // With hidden columns, setting a new property passes a proxy, which is slow. The fields of a class are defined past it.
  const visible = [...trackers.keys()]
    .filter((name) => !hidden.includes(name))
    .map((name) => JSON.stringify(name));
  const whole = hidden.length > 0 && visible.map((key) => `row[${key}] !== undefined`).join(' && ');
  const body = `
    class Fields extends class { constructor(instance) { return instance; } } { ${whole ? visible.join(';') : ''} }
    ${each(({ i }) => `const keep${i} = trackers[${i}].keep;`)}
    let pending;
    class Root {
      ${each(({ i }) => `#kept${i};`)}
      constructor(values) {
        const row = pending;
        if (row === undefined) return void begin(this, values, new.target);
        pending = undefined;
        ${whole ? `if (${whole}) new Fields(this);` : ''}
        let value;
        ${each(
          ({ key, tracker, i }) => `if ((value = row[${key}]) !== undefined) {
            this[${key}] = value;
            this.#kept${i} = ${tracker.plain ? 'value' : `keep${i}(value)`};
          }`,
        )}
      }
      get [STATE]() {
        if (this.#kept0 instanceof State) return this.#kept0;
        return (this.#kept0 = new State({ ${each(({ key, i }) => `${key}: this.#kept${i},`)} }));
      }
    }
    function load(Class, rows) {
      const instances = new Array(rows.length);
      try {
        for (let i = 0; i < rows.length; i++) instances[i] = new Class((pending = rows[i]));
      } finally {
        pending = undefined;
      }
      return instances;
    }
    return { class: Root, load };`;
  return generate<Root>(body, { trackers: [...trackers.values()], begin, State, STATE });
}

/** The same without generated code, for runtimes that forbid it. */
function plainRoot(trackers: Trackers, begin: Begin): Root {
  let pending: Row | undefined;
  class Root {
    readonly #kept: Row = {};
    readonly #state = new State(this.#kept);
    constructor(values?: unknown) {
      const row = pending;
      pending = undefined;
      if (row === undefined) begin(this, values, new.target);
      else {
        for (const [name, tracker] of trackers) {
          if (row[name] !== undefined) this.#kept[name] = tracker.keep(((this as Row)[name] = row[name]));
        }
      }
    }
    get [STATE](): State {
      return this.#state;
    }
  }
  return {
    class: Root,
    load(Class, rows) {
      try {
        return rows.map((row) => new Class((pending = row)));
      } finally {
        pending = undefined;
      }
    },
  };
}
