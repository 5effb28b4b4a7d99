import { constraintsOf, isPlain } from '../../introspection/constraints.js';
import type { TableInfo } from '../../introspection/types.js';
import type { DumpContext } from '../../part/dump-part.js';

/** COMMENT ON as no statement or one. It is plain SQL, so the dump needs no plugin and the text stays exact. */
export function commentOn(dump: DumpContext, object: string, comment: string | null): string[] {
  return comment === null ? [] : [`comment on ${object} is ${dump.text(comment)}`];
}

/** The comments of a table and of all that is in it, apart from the constraints that are added as SQL. */
export function tableComments(dump: DumpContext, table: TableInfo): string[] {
  const { quote } = dump;
  return [
    ...commentOn(dump, `${table.kind} ${quote(table)}`, table.comment),
    ...table.columns.flatMap(({ name, comment }) =>
      commentOn(dump, `column ${quote(table)}.${quote(name)}`, comment),
    ),
    ...constraintsOf(table)
      .filter(isPlain)
      .flatMap(({ name, comment }) =>
        name === null ? [] : commentOn(dump, `constraint ${quote(name)} on ${quote(table)}`, comment),
      ),
    ...table.indexes.flatMap(({ name, valid, comment }) =>
      valid ? commentOn(dump, `index ${quote({ schema: table.schema, name })}`, comment) : [],
    ),
  ];
}
