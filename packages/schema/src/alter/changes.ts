import type { AnyExpression } from '@relset/sql-ast';
import type { ColumnDefinition, ColumnSpec } from '@relset/sql-ast/plugin';
import type { IndexSpec, TableConstraint } from '../definition/specs.js';
import type { DropIndexOptions, DropOptions } from '../types.js';

/** What tells the constraint to drop: its name, or else its type with its columns or condition. */
export interface ConstraintMatch extends Partial<Pick<TableConstraint, 'type' | 'name'>> {
  readonly columns?: readonly string[] | undefined;
  readonly expression?: Extract<TableConstraint, { readonly expression: unknown }>['expression'] | undefined;
}

/** A constraint that the table has. */
export interface ConstraintCandidate {
  readonly type: string;
  readonly name: string | null;
  readonly columns: readonly string[];
  /** A check's condition, in a form that is equal for equal ones. */
  readonly condition?: string | undefined;
}

/** One change of an `alterTable`. Columns go by their properties. */
export type TableChange =
  | { readonly type: 'addColumn'; readonly definition: ColumnDefinition }
  | ({ readonly type: 'dropColumn'; readonly column: string } & DropOptions)
  | { readonly type: 'renameColumn'; readonly column: string; readonly to: string }
  | {
      readonly type: 'setType';
      readonly column: string;
      readonly to: ColumnSpec;
      readonly using?: AnyExpression | undefined;
    }
  | { readonly type: 'setDefault'; readonly column: string; readonly value: unknown }
  | { readonly type: 'dropDefault'; readonly column: string }
  | { readonly type: 'setNotNull'; readonly column: string }
  | { readonly type: 'setNullable'; readonly column: string }
  | { readonly type: 'addIndex'; readonly index: IndexSpec }
  | ({ readonly type: 'dropIndex'; readonly index: Pick<IndexSpec, 'name' | 'terms'> } & DropIndexOptions)
  | { readonly type: 'renameIndex'; readonly name: string; readonly to: string }
  | { readonly type: 'validateConstraint'; readonly name: string }
  | { readonly type: 'addConstraint'; readonly constraint: TableConstraint }
  | ({ readonly type: 'dropConstraint'; readonly constraint: ConstraintMatch } & DropOptions);

export type ChangeOf<Type extends TableChange['type']> = Extract<TableChange, { readonly type: Type }>;

/** The step that undoes one, or why there is none. It is undefined where nothing needs undoing. */
export function reverseChange(change: TableChange): TableChange | string | undefined {
  switch (change.type) {
    case 'addColumn':
      return { type: 'dropColumn', column: change.definition.property };
    case 'renameColumn':
      return { type: 'renameColumn', column: change.to, to: change.column };
    case 'setNotNull':
      return { type: 'setNullable', column: change.column };
    case 'setNullable':
      return { type: 'setNotNull', column: change.column };
    case 'addIndex':
      return { type: 'dropIndex', index: change.index, concurrently: change.index.concurrently };
    case 'renameIndex':
      return { type: 'renameIndex', name: change.to, to: change.name };
    case 'validateConstraint':
      return undefined;
    case 'addConstraint':
      if (change.constraint.type === 'custom' && change.constraint.name === undefined)
        return 'a constraint has no name';
      return { type: 'dropConstraint', constraint: change.constraint };
    default:
      return `its ${change.type} does not say what was there before`;
  }
}
