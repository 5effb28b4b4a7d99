import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CORE = ['sql-ast', 'dataset'];

// What each package's source may import. It is not read from the manifests, or a new peer would permit itself.
const MAY_IMPORT = {
  'sql-ast': [],
  dataset: ['sql-ast'],
  'adapter-sqlite': CORE,
  'adapter-node-sqlite': [...CORE, 'adapter-sqlite'],
  'adapter-mysql': [...CORE, 'schema'],
  'adapter-pg': CORE,
  'adapter-pglite': [...CORE, 'adapter-pg'],
  'adapter-tests': CORE,
  schema: CORE,
  'standard-schema': ['sql-ast'],
  model: CORE,
  associations: [...CORE, 'model'],
  'pg-extensions': [...CORE, 'schema', 'adapter-pg'],
  'plugin-paranoid': [...CORE, 'model'],
  'plugin-archive': [...CORE, 'model'],
  'plugin-identity-map': [...CORE, 'model'],
  'plugin-query-cache': [...CORE, 'model'],
  'plugin-pg-statement-cache': [...CORE, 'adapter-pg'],
  'plugin-pg-comment': [...CORE, 'schema'],
  'plugin-duplicate-queries': CORE,
  'plugin-combine': CORE,
  'plugin-tenant': CORE,
  cli: [...CORE, 'schema'],
  testing: [
    ...CORE,
    'adapter-mysql',
    'adapter-node-sqlite',
    'adapter-tests',
    'adapter-pg',
    'adapter-pglite',
    'adapter-sqlite',
  ],
};

// A database's package implements the parts of these. They are optional, so it may import only their types.
const BRINGS_PARTS_FOR = {
  'adapter-mysql': [
    'associations',
    'plugin-archive',
    'plugin-combine',
    'plugin-query-cache',
    'plugin-tenant',
  ],
};

/** The package that a path lies in, and whether it is part of that package's source. */
function locate(path) {
  const [top, name, part] = relative(ROOT, path).split(sep);
  return top === 'packages' ? { name, isSource: part === 'src' || part === 'bin' } : {};
}

function isExported(name, subpath) {
  const manifest = join(ROOT, 'packages', name, 'package.json');
  return existsSync(manifest) && `.${subpath}` in JSON.parse(readFileSync(manifest, 'utf8')).exports;
}

/** Keeps packages to each other's entry points, and their sources to one direction of imports. */
export const packageBoundaries = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      foreignFile:
        '"{{specifier}}" crosses the border of a package. Import a public entry point by its name.',
      notExported: '"{{specifier}}" is not in the "exports" of any package.',
      direction:
        '{{own}} may not import {{other}}. If it needs something from there, add a seam to a package below both.',
      namesPlugin: '{{own}} names the plugin {{other}}. Offer a general seam that the plugin can use.',
      unlisted: 'List what {{own}} may import in scripts/lint/package-boundaries.js.',
    },
  },
  create(context) {
    const { name: own, isSource } = locate(context.filename);
    const report = (node, messageId, data) => context.report({ node, messageId, data: { own, ...data } });

    const isPartType = (node, other) =>
      node.parent.importKind === 'type' && BRINGS_PARTS_FOR[own]?.includes(other);

    function checkImport(node) {
      const specifier = node?.type === 'TemplateLiteral' ? node.quasis[0].value.cooked : node?.value;
      if (typeof specifier !== 'string') return;
      if (/^[./]/.test(specifier)) {
        const { name } = locate(resolve(dirname(context.filename), specifier));
        if (name !== own && (name !== undefined || isSource)) report(node, 'foreignFile', { specifier });
        return;
      }
      const [, other, subpath] = /^@relset\/([^/]+)(.*)$/.exec(specifier) ?? [];
      if (other === undefined) return;
      if (!isExported(other, subpath)) return report(node, 'notExported', { specifier });
      // checkText reports a plugin, wherever its name stands.
      if (!isSource || other.startsWith('plugin-') || isPartType(node, other)) return;
      if (!MAY_IMPORT[own]) report(node, 'unlisted');
      else if (!MAY_IMPORT[own].includes(other)) report(node, 'direction', { other });
    }

    function checkText(node, text) {
      if (!isSource || typeof text !== 'string') return;
      for (const [, other] of text.matchAll(/@relset\/(plugin-[\w-]+)/g))
        if (other !== own && !isPartType(node, other)) report(node, 'namesPlugin', { other });
    }

    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': (
        node,
      ) => checkImport(node.source),
      'CallExpression[callee.name="require"]': (node) => checkImport(node.arguments[0]),
      Literal: (node) => checkText(node, node.value),
      TemplateElement: (node) => checkText(node, node.value.cooked),
    };
  },
};
