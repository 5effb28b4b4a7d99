import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const FILE = `${ROOT}application.ts`;

/** Type-checks one file as an application's, against the packages' sources, and emits its declarations. */
function compile(source: string) {
  const config = ts.readConfigFile(`${ROOT}tsconfig.sources.json`, ts.sys.readFile).config;
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, ROOT);
  Object.assign(options, { noEmit: false, declaration: true, emitDeclarationOnly: true, sourceMap: false });
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === FILE ? source : ts.sys.readFile(name));
  const program = ts.createProgram([FILE], options, host);
  const file = program.getSourceFile(FILE)!;
  const problems = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  let declarations = '';
  problems.push(...program.emit(file, (_, text) => (declarations = text)).diagnostics);
  const errors = problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  return { errors, declarations };
}

const HEAD = `
  import { associations, manyToOne, oneToMany } from '@relset/associations';
  import type { Database } from '@relset/dataset';
  import { model, optimisticLocking, timestamps } from '@relset/model';
  import { archive } from '@relset/plugin-archive';
  import { identityMap } from '@relset/plugin-identity-map';
  import { paranoid } from '@relset/plugin-paranoid';
  import { gt, t, table } from '@relset/sql-ast';
  declare const db: Database;
`;

test('an application can emit declarations for its models', { timeout: 120_000 }, () => {
  const { errors, declarations } = compile(
    `${HEAD}
    const time = t.timestamp().nullable();
    export const nodes = table('nodes', { id: t.id(), parentId: t.integer(), deletedAt: time, createdAt: time, updatedAt: time });
    export class Node extends model(db, nodes)
      .use(associations()).use(paranoid()).use(archive({ to: db })).use(identityMap()).use(timestamps())
      .use(optimisticLocking({ column: 'parentId' }))
      .scopes({ after: (ds, id: number) => ds.where({ id: gt(id) }), ids: (ds) => ds.select('id') }) {
      static kind = 'node';
      get associations() {
        return { parent: manyToOne(Node, { key: 'parentId' }), children: oneToMany(Node, { key: 'parentId' }) };
      }
      recent() {
        return Node.query().after(this.id).withDeleted();
      }
    }
    export class Leaf extends Node.scopes({ all2: (ds) => ds.limit(2) }) {}
    export const loaded = await Leaf.query().eager({ children: { parent: true } }).all();
    export const partial = await Node.query().select('id').firstOrThrow();
    export const changes = loaded[0]!.pendingChanges();
    export const copies = Node.archived();`,
  );
  expect(errors).toEqual([]);
  expect(declarations).toContain('export declare class Leaf');
  expect(declarations).not.toMatch(/\bany\b/);
  // A type that a package does not export would be named by the path of its file.
  const named = [...declarations.matchAll(/import\("(.*?)"\)/g)].map(([, path]) => path);
  expect(named.filter((path) => !/^@relset\/[\w-]+$|\/src\/index\.js$/.test(path))).toEqual([]);
});
