import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

function resolveImport(from, specifier) {
  return specifier.startsWith('.') ? resolve(dirname(from), specifier.replace(/\.js$/, '.ts')) : undefined;
}

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(file, {
      mtimeMs,
      files: importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []),
    });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, files] of chains) {
    if (file === to) return files;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...files, next]);
  }
  return undefined;
}

/** Refuses an import that leads back to its own file. Unlike the usual rules for this, it counts imports of types. */
export const importCircles = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      circle: 'This import leads back here: {{files}}. Move what both sides need into a file below them.',
    },
  },
  create(context) {
    const { filename } = context;
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType'({
        source,
      }) {
        const target = typeof source?.value === 'string' && resolveImport(filename, source.value);
        const files = target && chain(target, filename)?.map((file) => relative(dirname(filename), file));
        if (files) context.report({ node: source, messageId: 'circle', data: { files: files.join(' → ') } });
      },
    };
  },
};
