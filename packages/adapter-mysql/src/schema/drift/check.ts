import type { CheckPart } from '@relset/schema/plugin';
import type { ReferentialAction } from '@relset/sql-ast';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { isLong, isMoment, isNumber, isSpatial, isText, normalType } from '../column-types.js';
import { indexKind } from '../ddl/index-sql.js';
import { quote } from '../sql-text.js';
import { normalExpressions } from './normal-forms.js';

const OTHER_TYPES = /^(date|time|year|json|bit|(var)?binary|vector)\b/;

/** InnoDB checks every key at once, and an ALTER TABLE may turn one of these words into the other. */
function action(given: ReferentialAction): ReferentialAction {
  return given === 'restrict' ? 'no action' : given;
}

export const check: CheckPart = {
  defaultCollation: TEXT_COLLATION,

  inlineComments: true,

  definedColumn: (column) => ({
    ...column,
    // Every type here has one stored form.
    type: { ...column.type, storedAs: undefined },
    collation: column.collation?.replace(/^utf8_/i, 'utf8mb3_').toLowerCase() ?? null,
  }),

  definedIndex(index, spec) {
    const kind = indexKind(spec);
    // A term with a collation of its own is an expression.
    const terms = index.terms.map((term) => {
      if (term.collation === null) return term;
      const expression = `${term.expression ?? quote(term.column!)} collate ${term.collation}`;
      return { ...term, column: null, expression, collation: null };
    });
    return { ...index, terms, method: kind === 'fulltext' || kind === 'spatial' ? kind : null };
  },

  keptConstraint(constraint) {
    if (constraint.kind === 'primary key') return { ...constraint, name: null };
    if (constraint.kind !== 'foreign key') return constraint;
    return { ...constraint, onDelete: action(constraint.onDelete), onUpdate: action(constraint.onUpdate) };
  },

  normalTypes: async (types) =>
    types.map(normalType).map((type) => {
      const isKnown =
        [isNumber, isText, isLong, isMoment, isSpatial].some((test) => test(type)) || OTHER_TYPES.test(type);
      return isKnown ? type : undefined;
    }),

  normalExpressions,
};
