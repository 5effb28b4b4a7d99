import {
  type AnyExpression,
  type Constraint,
  type ConstraintOptions,
  type Filter,
  UsageError,
} from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  customConstraint,
  toColumn,
  toCondition,
  toNode,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { postgresOnly } from '../operators/nodes.js';
import { quote, words } from '../sql-text.js';

/** The options of an exclusion constraint. */
export interface ExclusionOptions extends ConstraintOptions {
  /** The index's access method. The default is `gist`. */
  readonly method?: string | undefined;
  /** Only the rows that meet this can conflict. */
  readonly where?: Filter | undefined;
  /** true checks it at commit. `'immediate'` only allows a transaction to defer it. */
  readonly deferrable?: boolean | 'immediate' | undefined;
}

/** The signs of which an operator is made, where they begin no comment. */
const OPERATOR = /^(?!.*(--|\/\*))[-+*/<>=~!@#%^&|`?]+$/;

/**
 * A constraint that no two rows meet all of these comparisons, for `constraints` or `addConstraint`.
 *
 * @example exclusion([[c.room, '='], [c.during, '&&']]) // exclude using "gist" (("room") with =, ("during") with &&)
 */
export function exclusion(
  elements: readonly (readonly [column: string | AnyExpression, operator: string])[],
  options: ExclusionOptions = {},
): Constraint {
  checkOptions('exclusion()', options, ['name', 'comment', 'method', 'where', 'deferrable']);
  const { method = 'gist', where, deferrable, ...named } = options;
  const operators = checkList('The elements of an exclusion', elements, 1).map((element) => {
    if (Array.isArray(element) && typeof element[1] === 'string' && OPERATOR.test(element[1]))
      return element[1];
    throw new UsageError("Each element of exclusion() is a column and an operator, as in ['during', '&&'].");
  });
  const timing =
    deferrable === true ? 'deferred' : deferrable && checkChoice('deferrable', deferrable, ['immediate']);
  const using = quote(method);
  const children = [
    ...elements.map(([column]) => toColumn(column)),
    ...(where === undefined ? [] : [toCondition(where)]),
  ];
  const constraint = postgresOnly('exclusion constraints', children, undefined, (renderer, nodes) => {
    const terms = nodes.map((child) => `(${renderer.render(child)})`);
    return words(
      `exclude using ${using} (${operators.map((operator, i) => `${terms[i]} with ${operator}`).join(', ')})`,
      where !== undefined && `where ${terms.at(-1)}`,
      timing && `deferrable initially ${timing}`,
    );
  });
  return customConstraint(toNode(constraint), named);
}
