/** initdb makes all objects below this oid. */
export const FIRST_USER_OID = 16384;

/** How to read one kind of object. All but `catalogue` is SQL, in which `o` is the catalogue's row. */
export interface ObjectQuery {
  readonly catalogue: string;
  /** For an object that has no row of its own, the first half of its id. */
  readonly prefix?: string | undefined;
  readonly joins?: string | undefined;
  /** By default, every row that a user has made. */
  readonly where?: string | undefined;
  readonly kind: string;
  readonly name: string;
  /** The text by which those of one schema are sorted. By default, the name. */
  readonly order?: string | undefined;
  /** The oid of its schema. */
  readonly namespace?: string | undefined;
  /** The oid of its owner. */
  readonly role?: string | undefined;
  readonly target?: string | undefined;
  /** The id of the object that it is a part of. */
  readonly whole?: string | undefined;
  /** The id of an object that it needs, where pg_depend does not say so. */
  readonly needs?: string | undefined;
  readonly inline?: string | undefined;
  /** By default, whether there is a `create`. */
  readonly supported?: string | undefined;
  /** This and the next two are arrays of statements, in which null stands for none. */
  readonly create?: string | undefined;
  readonly settings?: string | undefined;
  /** By default, DROP and the target. */
  readonly drop?: string | undefined;
  readonly body?: string | undefined;
  readonly detail?: string | undefined;
}

/** An array of statements. */
export function statements(...items: string[]): string {
  return `array[${items.join(', ')}]::text[]`;
}

export function idOf(catalogue: string, oid: string): string {
  return `'${catalogue}/' || ${oid}`;
}

/** The name under which to create something: with its schema, unless that is the current one. */
export function newName(namespace: string, name: string, quote = 'quote_ident'): string {
  return `concat(nullif(${namespace}::regnamespace::text, quote_ident(current_schema())) || '.', ${quote}(${name}))`;
}

/** The options in an array such as `reloptions`, as WITH and SET take them, or null for none. */
export function optionList(options: string, prefix = ''): string {
  return `(select string_agg(format('${prefix}%I = %L', option_name, option_value), ', ')
    from pg_options_to_table(${options}))`;
}

/** A column of `o` that not all supported servers have, as text. */
export function newerColumn(name: string, row = 'o'): string {
  return `(to_json(${row}) ->> '${name}')`;
}

/** A COLLATE clause, or null where the collation is that of the type. */
export function collateClause(collation: string, type: string): string {
  return `(select ' collate ' || nullif(${collation}, typcollation)::regcollation from pg_type where oid = ${type})`;
}

/** `name = function`, or null for no function. */
export function functionOption(name: string, oid: string): string {
  return `(select '${name} = ' || case when pg_function_is_visible(oid) then ''
    else pronamespace::regnamespace || '.' end || quote_ident(proname) from pg_proc where oid = ${oid})`;
}

/** `name = operator(...)`, or null for no operator. */
export function operatorOption(name: string, oid: string): string {
  return `(select format('${name} = operator(%s.%s)', oprnamespace::regnamespace, oprname)
    from pg_operator where oid = ${oid})`;
}

/** What follows ALTER TABLE to make a trigger or rule fire as its catalogue says, or null for the usual way. */
export function firing(code: string): string {
  return `case ${code} when 'D' then ' disable' when 'A' then ' enable always' when 'R' then ' enable replica' end`;
}
