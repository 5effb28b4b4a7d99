/** Letters of Unicode 16 and later, which Node.js may know while the user's compiler does not. */
const TOO_NEW =
  /[\u088f\u0c5c\u0cdc\u1c89\u1c8a\ua7cb-\ua7dc\ua7f1]|\u0897|[\u1acf-\u1aeb]|[\u{10000}-\u{10ffff}]/gu;
const WORD = /(?:(?=\p{ID_Continue})[\p{L}\p{M}\p{Nd}])+/gu;
const HUMP = /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu;

/** What a module cannot declare, or would break by declaring. */
const KEYWORDS =
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function globalThis if implements import in instanceof interface let
  module new null package private protected public require return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/);

/** A valid identifier in camelCase for any text, or an empty string if it has no letter or digit. */
function camelCase(text: string): string {
  const words = text.normalize().replace(HUMP, ' ').toLowerCase().match(WORD) ?? [];
  const name = words
    .map((word, i) => (i === 0 ? word : capitalized(word)))
    .join('')
    .replace(TOO_NEW, '');
  return name === '' || /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

/** A word with its first letter as a capital, if it has one that can stand in an identifier. */
export function capitalized(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase().replace(TOO_NEW, first));
}

/** Hands out identifiers that differ from each other and from the reserved ones. */
export class Namespace {
  readonly #reserved: ReadonlySet<string>;
  readonly #taken = new Set<string>();
  readonly #kind: string;

  /** `kind` is a capitalised word that is added to a reserved name, as in `deleteTable`. */
  constructor(kind: string, reserved: Iterable<string>) {
    this.#kind = kind;
    this.#reserved = new Set(reserved);
  }

  /** The top level of a module, where keywords are reserved too. */
  static ofModule(kind: string, reserved: Iterable<string>): Namespace {
    return new Namespace(kind, [...KEYWORDS, ...reserved]);
  }

  /** `wanted` is a valid identifier, or empty. */
  claim(wanted: string): string {
    const stem =
      wanted === '' ? `unnamed${this.#kind}` : this.#reserved.has(wanted) ? wanted + this.#kind : wanted;
    let name = stem;
    for (let n = 2; this.#taken.has(name) || this.#reserved.has(name); n++) name = `${stem}${n}`;
    this.#taken.add(name);
    return name;
  }

  /** One identifier for each text. Those that need no change go first, so that they keep their spelling. */
  claimAll(texts: readonly string[]): string[] {
    const wanted = texts.map(camelCase);
    const exact = wanted.map((name, i) =>
      name === texts[i] && !this.#reserved.has(name) ? this.claim(name) : undefined,
    );
    return exact.map((name, i) => name ?? this.claim(wanted[i]!));
  }
}
