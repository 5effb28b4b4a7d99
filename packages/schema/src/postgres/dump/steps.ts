import type { ColumnInfo, TableInfo } from '../../introspection/types.js';
import type { DumpContext, DumpStep, Numbering } from '../../part/dump-part.js';
import type { Definable } from './definable.js';
import { notNullSettings } from './not-null.js';
import { creatorOf, type SchemaObject } from './object.js';
import type { TableDetail } from './objects/relations.js';
import { tableSql } from './table-sql.js';

/** All that is decided about the objects of a dump. */
export interface Layout {
  readonly ordered: readonly SchemaObject[];
  readonly included: ReadonlySet<SchemaObject>;
  readonly described: ReadonlyMap<SchemaObject, TableInfo>;
  readonly definable: Definable;
  /** The foreign keys that a definition could state, were it not for a cycle. */
  readonly definableKeys: ReadonlySet<SchemaObject>;
}

/** The steps that create the objects, and how the columns of their definitions are numbered. */
export function stepsOf(
  dump: DumpContext,
  layout: Layout,
): { steps: DumpStep[]; numbering: Map<ColumnInfo, Numbering> } {
  const { ordered, included, described, definable, definableKeys } = layout;
  const places = new Map(ordered.map((object, i) => [object, i]));
  const placeOf = (object: SchemaObject): number => places.get(creatorOf(object))!;
  const numbering = new Map<ColumnInfo, Numbering>();

  const creation = (object: SchemaObject, inline: readonly SchemaObject[]): DumpStep[] => {
    const { kind, name, whole, needs } = object;
    // A part goes with its whole, unless it would be in the way of something that is dropped before that.
    const goesWithWhole = whole && [...needs].every((needed) => placeOf(needed) <= placeOf(whole));
    const down = goesWithWhole && kind !== 'cast' ? [] : object.drop;
    if (kind === 'view' && inline.length > 0) return [{ view: described.get(object)! }];
    if (definableKeys.has(object))
      return [{ foreignKey: described.get(whole!)!.foreignKeys.find((key) => key.name === name)!, down }];
    if (kind !== 'table') return [{ up: [object, ...inline].flatMap(({ create }) => create), down }];

    const stated = object.parts.filter(
      (part) => included.has(part) && (part.inline || definableKeys.has(part)),
    );
    const table = withOnly(stated, described.get(object)!, object.detail as TableDetail);
    const numbered = definable.get(object);
    if (!numbered) return [{ up: tableSql(dump, table, object.detail as TableDetail), down }];
    for (const column of table.columns) numbering.set(column, numbered.get(column.name) ?? 'none');
    return [{ table }, { up: notNullSettings(dump, object) }];
  };

  const steps = ordered.flatMap((object) => {
    const inline = object.parts.filter((part) => part.inline && included.has(part));
    return [...creation(object, inline), { up: [object, ...inline].flatMap(({ settings }) => settings) }];
  });
  return { steps, numbering };
}

/** A table with only some of its parts. A column is nullable unless it has a NOT NULL of its own, whatever its domain has. */
function withOnly(parts: readonly SchemaObject[], info: TableInfo, { columns }: TableDetail): TableInfo {
  const keys = new Set(parts.map(({ kind, name }) => `${kind}/${name}`));
  const stated = (kind: string) => (part: { readonly name: string | null }) =>
    keys.has(`${kind}/${part.name}`);
  return {
    ...info,
    columns: info.columns.map((column, i) => ({
      ...column,
      nullable: !columns[i]!.notNull,
      default: stated('default')(column) ? columns[i]!.expression : null,
    })),
    primaryKey: info.primaryKey && stated('primary key')(info.primaryKey) ? info.primaryKey : null,
    uniqueConstraints: info.uniqueConstraints.filter(stated('unique key')),
    checkConstraints: info.checkConstraints.filter(stated('check')),
    foreignKeys: info.foreignKeys.filter(stated('foreign key')),
    indexes: info.indexes.filter(stated('index')),
  };
}
