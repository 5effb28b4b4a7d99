import type { AnyExpression } from '@relset/sql-ast';
import type { ColumnDefinition, ColumnSpec } from '@relset/sql-ast/plugin';
import type { TableConstraint } from '../definition/constraint-sql.js';
import type { IndexSpec } from '../definition/index-sql.js';
import type { DropIndexOptions, DropOptions } from '../types.js';

/** What tells the constraint to drop: its name, or else its type with its columns or condition. */
export interface ConstraintMatch extends Partial<Pick<TableConstraint, 'type' | 'name'>> {
  readonly columns?: readonly string[];
  readonly expression?: Extract<TableConstraint, { readonly expression: unknown }>['expression'];
}

/** One change of an `alterTable`. Columns go by their properties. */
export type Step =
  | { readonly type: 'addColumn'; readonly definition: ColumnDefinition }
  | ({ readonly type: 'dropColumn'; readonly column: string } & DropOptions)
  | { readonly type: 'renameColumn'; readonly column: string; readonly to: string }
  | {
      readonly type: 'setType';
      readonly column: string;
      readonly to: ColumnSpec;
      readonly using?: AnyExpression;
    }
  | { readonly type: 'setDefault'; readonly column: string; readonly value: unknown }
  | { readonly type: 'dropDefault'; readonly column: string }
  | { readonly type: 'setNotNull'; readonly column: string }
  | { readonly type: 'setNullable'; readonly column: string }
  | { readonly type: 'addIndex'; readonly index: IndexSpec }
  | ({ readonly type: 'dropIndex'; readonly index: Pick<IndexSpec, 'name' | 'terms'> } & DropIndexOptions)
  | { readonly type: 'addConstraint'; readonly constraint: TableConstraint }
  | ({ readonly type: 'dropConstraint'; readonly constraint: ConstraintMatch } & DropOptions);

export type StepOf<Type extends Step['type']> = Extract<Step, { readonly type: Type }>;

/** The step that undoes one, or why there is none. */
export function reverseStep(step: Step): Step | string {
  switch (step.type) {
    case 'addColumn':
      return { type: 'dropColumn', column: step.definition.property };
    case 'renameColumn':
      return { type: 'renameColumn', column: step.to, to: step.column };
    case 'setNotNull':
      return { type: 'setNullable', column: step.column };
    case 'setNullable':
      return { type: 'setNotNull', column: step.column };
    case 'addIndex':
      return { type: 'dropIndex', index: step.index, concurrently: step.index.concurrently };
    case 'addConstraint':
      if (step.constraint.type === 'custom' && step.constraint.name === undefined)
        return 'a constraint has no name';
      return { type: 'dropConstraint', constraint: step.constraint };
    default:
      return `its ${step.type} does not say what was there before`;
  }
}

export function isConcurrent(step: Step): boolean {
  if (step.type === 'addIndex') return step.index.concurrently === true;
  if (step.type === 'addColumn') return step.definition.index?.concurrently === true;
  return step.type === 'dropIndex' && step.concurrently === true;
}
