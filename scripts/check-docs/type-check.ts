import { dirname, join } from 'node:path';
import ts from 'typescript';
import type { Page, Problem } from './page.js';

/** Checks the modules of all pages, each page in its folder, as one strict program against the sources. */
export function typeCheck(folders: ReadonlyMap<Page, string>, tsconfig: string): Problem[] {
  const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(tsconfig), undefined, tsconfig);
  const files = [...folders].flatMap(([page, folder]) =>
    [...page.modules.keys()].map((name) => ({ page: page.path, path: join(folder, name) })),
  );
  const program = ts.createProgram(
    files.map(({ path }) => path),
    // Plain `strict`, as in a reader's own project.
    { ...options, noUncheckedIndexedAccess: false, allowImportingTsExtensions: true },
  );
  return files.flatMap(({ page, path }) => {
    const file = program.getSourceFile(path)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      (found) => ({
        page,
        line: file.getLineAndCharacterOfPosition(found.start ?? 0).line + 1,
        message: `TS${found.code}: ${ts.flattenDiagnosticMessageText(found.messageText, '\n')}`,
      }),
    );
  });
}
