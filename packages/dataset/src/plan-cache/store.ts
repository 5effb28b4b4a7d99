import { LRUCache } from 'lru-cache';

/** About how many bytes all entries of one database may keep alive, and how many one entry may. */
const MOST_BYTES = 24 * 2 ** 20;
const MOST_BYTES_EACH = 2 ** 19;
const BYTES_A_TOKEN = 100;

/** One token of a key. Most have a single successor, which is found without a Map. */
class Fork {
  first: Fork | undefined = undefined;
  others: Map<unknown, Fork> | undefined = undefined;

  constructor(
    readonly token: unknown,
    readonly parent: Fork | undefined,
  ) {}

  find(token: unknown): Fork | undefined {
    const { first } = this;
    return first !== undefined && first.token === token ? first : this.others?.get(token);
  }

  add(token: unknown): Fork {
    const fork = new Fork(token, this);
    if (this.first) (this.others ??= new Map()).set(token, fork);
    else this.first = fork;
    return fork;
  }

  remove(fork: Fork): void {
    if (this.first === fork) this.first = undefined;
    else if (this.others!.delete(fork.token) && this.others!.size === 0) this.others = undefined;
  }
}

/** Ends every key, so that no key is the start of another. */
const END = Symbol();

/**
 * A bounded map whose keys are lists of tokens, compared by identity. They form a tree, since making a text of them
 * would need an id for each object, and a hash of the text.
 */
export class Store {
  readonly #root = new Fork(undefined, undefined);
  readonly #entries = new LRUCache<Fork, object>({
    maxSize: MOST_BYTES,
    noDisposeOnSet: true,
    dispose(_, end) {
      for (let fork = end; fork.parent && !fork.first && !fork.others; fork = fork.parent)
        fork.parent.remove(fork);
    },
  });

  get<T extends object>(key: readonly unknown[]): T | undefined {
    let fork: Fork | undefined = this.#root;
    for (let i = 0; i < key.length && fork; i++) fork = fork.find(key[i]);
    fork = fork?.find(END);
    return fork && (this.#entries.get(fork) as T | undefined);
  }

  /** Keeps a value of about so many bytes, unless it is too large. */
  set(key: readonly unknown[], value: object, bytes: number): void {
    let size = Math.ceil(bytes) + BYTES_A_TOKEN;
    for (const token of key) size += BYTES_A_TOKEN + (typeof token === 'string' ? 2 * token.length : 0);
    if (size > MOST_BYTES_EACH) return;
    let fork = this.#root;
    for (const token of [...key, END]) fork = fork.find(token) ?? fork.add(token);
    this.#entries.set(fork, value, { size });
  }
}

export function isSameKey(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The entries of one owner in a store. It holds the latest itself, since most owners only ever ask for one key. */
export class Entries {
  #key: readonly unknown[] | undefined;
  #value: object | undefined;

  get<T extends object>(store: Store, key: readonly unknown[]): T | undefined {
    if (this.#key && isSameKey(this.#key, key)) return this.#value as T;
    const value = store.get<T>([this, ...key]);
    if (value) [this.#key, this.#value] = [key, value];
    return value;
  }

  set(store: Store, key: readonly unknown[], value: object, bytes: number): void {
    store.set([this, ...key], value, bytes);
  }
}
