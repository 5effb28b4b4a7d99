/**
 * What must implement an interface whose exact types no implementation can follow, as those of datasets. It has each
 * member by name, a method takes the interface's arguments, and one that promises a result returns a promise.
 *
 * @example const methods: MethodTable<SearchMethods, Database> = { search(text) { return this.from('pages')... } };
 */
export type MethodTable<Interface, This = unknown> = ThisType<This> & {
  readonly [Name in keyof Interface as Name extends `~${string}` ? never : Name]: Interface[Name] extends (
    ...args: infer Args
  ) => infer Result
    ? (this: This, ...args: Args) => [Result] extends [Promise<unknown>] ? Promise<unknown> : unknown
    : Interface[Name];
};
