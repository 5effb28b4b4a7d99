/** Types that only the packages fill. A program may assign them to its own `name?: T`, which `| undefined` would break. */
const RESULTS = /(Info|Event|^MigrationStep|^PendingChanges)$/;
/** Types in which `undefined` throws. */
const REFUSING = /(Pairs|^EagerSpec)$/;

const NAMED = new Set(['TSInterfaceDeclaration', 'TSTypeAliasDeclaration']);
const ACCEPTING = new Set(['TSUndefinedKeyword', 'TSUnknownKeyword', 'TSAnyKeyword']);
/** These bind more loosely than `|`. */
const LOOSE = new Set(['TSFunctionType', 'TSConstructorType', 'TSConditionalType']);

function acceptsUndefined(type) {
  return type.type === 'TSUnionType' ? type.types.some(acceptsUndefined) : ACCEPTING.has(type.type);
}

/** Whether no program passes `undefined` here: in a function's own type, a cast, a pattern, or one of those named above. */
function isExempt(node) {
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === 'BlockStatement' || parent.type === 'TSAsExpression') return true;
  if (parent.type === 'TSConditionalType' && parent.extendsType === node) return true;
  if (!NAMED.has(parent.type)) return isExempt(parent);
  return RESULTS.test(parent.id.name) || REFUSING.test(parent.id.name);
}

/** Has each optional property take `undefined` under `exactOptionalPropertyTypes`, as it does without that flag. */
export const optionalUndefined = {
  meta: {
    type: 'problem',
    fixable: 'code',
    schema: [],
    messages: {
      missing:
        'Under exactOptionalPropertyTypes this optional property refuses undefined. Add "| undefined".',
    },
  },
  create(context) {
    function check(node, type) {
      if (!type || acceptsUndefined(type) || isExempt(node)) return;
      const text = context.sourceCode.getText(type);
      const member = LOOSE.has(type.type) ? `(${text})` : text;
      const widened = type.type === 'TSNeverKeyword' ? 'undefined' : `${member} | undefined`;
      context.report({ node, messageId: 'missing', fix: (fixer) => fixer.replaceText(type, widened) });
    }

    return {
      'TSPropertySignature[optional=true]'(node) {
        // A property such as '~row' only carries a type, and never has a value.
        if (!String(node.key.value).startsWith('~')) check(node, node.typeAnnotation?.typeAnnotation);
      },
      TSMappedType(node) {
        if (node.optional && node.optional !== '-') check(node, node.typeAnnotation);
      },
    };
  },
};
