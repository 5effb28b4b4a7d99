/**
 * What must implement an interface whose exact types no implementation can follow, as those of datasets. It has each
 * member by name, a method takes the interface's arguments, and one that promises a result returns a promise.
 *
 * @example const methods: MethodTable<SearchMethods, Database> = { search(text) { return this.from('pages')... } };
 */
export type MethodTable<Interface, This = unknown> = ThisType<This> & {
  readonly [Name in keyof Interface as Name extends `~${string}` ? never : Name]: Member<
    Interface[Name],
    This
  >;
};

// The signature of a method with generic overloads cannot always be inferred. Only its name is checked then.
type Member<Declared, This> = [Declared] extends [(...args: infer Args) => infer Result]
  ? (this: This, ...args: Args) => Promised<Result>
  : [Declared] extends [(...args: never) => unknown]
    ? (this: This, ...args: never) => unknown
    : Declared;

// A result that is `never` until type arguments are known says nothing.
type Promised<Result> = [Result] extends [never]
  ? unknown
  : [Result] extends [Promise<unknown>]
    ? Promise<unknown>
    : unknown;
