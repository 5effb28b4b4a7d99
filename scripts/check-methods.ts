// Renames and drops each public method in its implementation, and fails unless the compiler notices every time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './workspace.js';

/** Each table of methods: its file, and the name of the class, variable, function or property that holds it. */
const TABLES: Readonly<Record<string, readonly string[]>> = {
  'sql-ast/src/expression/expression.ts': ['Operators', 'CallOperators'],
  'sql-ast/src/expression/sql.ts': ['sql'],
  'sql-ast/src/table/column-type.ts': ['Builder'],
  'sql-ast/src/table/t.ts': ['t'],
  'dataset/src/dataset/dataset.ts': ['methods'],
  'dataset/src/database/database.ts': ['DatabaseBase'],
  'schema/src/schema.ts': ['definitionMethods'],
  'schema/src/introspection/methods.ts': ['introspectionMethods'],
  'plugin-pg-comment/src/pg-comment.ts': ['database', 'dataset'],
  'model/src/class/define.ts': ['datasetMethods'],
  'model/src/class/statics.ts': ['statics'],
  'model/src/instance/model.ts': ['Model'],
  'associations/src/associations.ts': ['instance', 'dataset', 'statics'],
  'associations/src/changing/related.ts': ['methods'],
  'plugin-archive/src/plugin.ts': ['statics'],
  'plugin-paranoid/src/plugin.ts': ['instanceMethods', 'datasetMethods'],
  'plugin-query-cache/src/cached-model.ts': ['instance'],
  'plugin-pg-statement-cache/src/plugin.ts': ['database', 'dataset'],
  'pg-extensions/src/copy/methods.ts': ['copyMethods'],
  'pg-extensions/src/ddl/enums.ts': ['enumMethods'],
  'pg-extensions/src/ddl/namespaces.ts': ['namespaceMethods'],
  'pg-extensions/src/ddl/partitions.ts': ['partitionMethods'],
  'pg-extensions/src/ddl/routines.ts': ['routineMethods'],
  'pg-extensions/src/ddl/sequences.ts': ['sequenceMethods'],
  'pg-extensions/src/ddl/tables.ts': ['tableMethods'],
  'pg-extensions/src/ddl/triggers.ts': ['triggerMethods'],
  'pg-extensions/src/session/advisory-locks.ts': ['advisoryLockMethods'],
  'pg-extensions/src/session/decoders.ts': ['decoderMethods'],
  'pg-extensions/src/session/locks.ts': ['lockMethods'],
  'pg-extensions/src/session/notifications.ts': ['methods'],
  'pg-extensions/src/session/server.ts': ['serverMethods'],
  'pg-extensions/src/session/settings.ts': ['settingMethods'],
  'pg-extensions/src/session/two-phase.ts': ['twoPhaseMethods'],
  'plugin-combine/src/plugin.ts': ['methods'],
  'plugin-duplicate-queries/src/plugin.ts': ['methodsFor'],
  'plugin-query-cache/src/dataset-methods.ts': ['datasetMethods'],
  'plugin-query-cache/src/query-cache.ts': ['database'],
  'plugin-tenant/src/plugin.ts': ['methodsOf'],
};

/** A copy of a file, beside it so that its imports hold. One with a `change` must not compile, and one without must. */
interface Variant {
  readonly file: string;
  readonly text: string;
  readonly change?: string;
}

function find<N extends ts.Node>(node: ts.Node, test: (node: ts.Node) => node is N): N | undefined {
  return test(node) ? node : ts.forEachChild(node, (child) => find(child, test));
}

function membersOf(source: ts.SourceFile, name: string): readonly ts.NamedDeclaration[] {
  const isHolder = (node: ts.Node): node is ts.NamedDeclaration =>
    (ts.isClassDeclaration(node) ||
      ts.isVariableDeclaration(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isPropertyAssignment(node)) &&
    node.name?.getText() === name;
  const holder = find(source, isHolder);
  if (holder && ts.isClassDeclaration(holder))
    return holder.members.filter(
      (member) => 'body' in member && member.body && member.name && ts.isIdentifier(member.name),
    );
  const body = holder && ts.isFunctionDeclaration(holder) ? holder.body!.statements.at(-1) : holder;
  const table = body && find(body, ts.isObjectLiteralExpression);
  if (!table?.properties.length) throw new Error(`${source.fileName} has no table of methods named ${name}.`);
  return table.properties.flatMap((property): readonly ts.NamedDeclaration[] => {
    if (!ts.isSpreadAssignment(property)) return [property];
    const { expression } = property;
    const [marked] =
      ts.isCallExpression(expression) && expression.expression.getText() === 'replaceable'
        ? expression.arguments
        : [];
    if (marked && ts.isObjectLiteralExpression(marked)) return marked.properties;
    throw new Error(`${name} in ${source.fileName} must list its methods by name.`);
  });
}

function variantsOf(file: string, tables: readonly string[]): Variant[] {
  const text = readFileSync(file, 'utf8');
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const changed = tables.flatMap((table) =>
    membersOf(source, table).flatMap((member) => {
      const name = member.name!;
      const renamed = ts.isShorthandPropertyAssignment(member) ? `renamed: ${name.getText()}` : 'renamed';
      return [
        {
          change: `renaming ${table}.${name.getText()}`,
          text: text.slice(0, name.getStart()) + renamed + text.slice(name.end),
        },
        {
          change: `dropping ${table}.${name.getText()}`,
          text: text.slice(0, member.pos) + text.slice(member.end).replace(/^,/, ''),
        },
      ];
    }),
  );
  return [{ text }, ...changed].map((variant, index) => ({
    ...variant,
    file: file.replace(/\.ts$/, `.${index}.ts`),
  }));
}

const variants = Object.entries(TABLES).flatMap(([file, tables]) =>
  variantsOf(join(ROOT, 'packages', file), tables),
);
const texts = new Map(variants.map(({ file, text }) => [file, text]));
const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.sources.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const host = ts.createCompilerHost(options);
host.readFile = (file) => texts.get(file) ?? ts.sys.readFile(file);
const program = ts.createProgram([...texts.keys()], options, host);

const failures = variants.flatMap(({ file, change }) => {
  const source = program.getSourceFile(file)!;
  if (program.getSyntacticDiagnostics(source).length > 0) return `${file}: ${change} broke the syntax.`;
  const [error] = program.getSemanticDiagnostics(source);
  if (change) return error ? [] : `${file}: ${change} compiles.`;
  return error ? `${file} fails unchanged: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}` : [];
});
const changes = variants.filter(({ change }) => change).length;
console.log(
  failures.join('\n') ||
    `Each of ${changes / 2} methods fails to compile when it is renamed, and when it is dropped.`,
);
process.exitCode = failures.length > 0 ? 1 : 0;
