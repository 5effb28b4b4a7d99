/** One thing of the catalogue that a statement creates, with what must be there before it. */
export interface SchemaObject {
  /** Its catalogue and oid, as in `pg_class/16384`. */
  readonly id: string;
  /** Such as `table`, `foreign key` or `aggregate`. */
  readonly kind: string;
  /** Null for what belongs to the whole database. */
  readonly schema: string | null;
  readonly name: string;
  /** What follows DROP and COMMENT ON, as in `trigger audit on albums`. */
  readonly target: string;
  /** The role that owns it, unless that is the current user. */
  readonly role: string | null;
  /** The source of a routine, of which the catalogue records no dependencies. */
  readonly body: string | null;
  /** What only its kind has. */
  readonly detail: unknown;
  /** The table, view, domain or sequence that it is a part of, and is dropped with. */
  whole: SchemaObject | undefined;
  readonly parts: SchemaObject[];
  /** Whether it is created together with its whole. A part in a cycle loses this. */
  inline: boolean;
  /** False for what a dump only warns of. */
  supported: boolean;
  /** There if that is because of a cycle that cannot be broken. */
  circular?: true | undefined;
  /** The statements that create it, unless a definition does. */
  create: string[];
  /** The statements that follow either way, such as its comment. */
  readonly settings: string[];
  drop: string[];
  /** It cannot be created without these. */
  readonly needs: Set<SchemaObject>;
  /** It comes after these, if they are in the dump and no cycle forbids it. */
  readonly after: Set<SchemaObject>;
  /** What its body seems to name. */
  readonly mentions: Set<SchemaObject>;
  /** The partitions of a table, or their copies of its index, constraint or trigger. */
  readonly partitions: SchemaObject[];
}

const RELATIONS = ['table', 'view', 'materialized view', 'foreign table'];

export function isRelation({ kind }: SchemaObject): boolean {
  return RELATIONS.includes(kind);
}

/** The object whose statement creates this one. */
export function creatorOf(object: SchemaObject): SchemaObject {
  return object.inline ? object.whole! : object;
}

/** Some objects, and all that can be reached from them. */
export function reach(
  from: Iterable<SchemaObject>,
  next: (object: SchemaObject) => Iterable<SchemaObject>,
): Set<SchemaObject> {
  const found = new Set(from);
  for (const object of found) for (const other of next(object)) found.add(other);
  return found;
}

/** The partitions of a table, index, constraint or trigger, at any depth. */
export function allPartitions({ partitions }: SchemaObject): Set<SchemaObject> {
  return reach(partitions, (partition) => partition.partitions);
}
