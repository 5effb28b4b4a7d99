import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './support.js';

const parsed = new Map<string, ts.SourceFile | undefined>();

/** What the strict compiler, set to emit declarations, says about these files. */
export function typeErrors(...files: string[]) {
  const config = ts.getParsedCommandLineOfConfigFile(
    join(ROOT, 'tsconfig.sources.json'),
    { noUnusedLocals: true, noUnusedParameters: true, noEmit: false, declaration: true },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} },
  )!;
  const host = ts.createCompilerHost(config.options);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
    return parsed.get(name);
  };
  const program = ts.createProgram(files, config.options, host);
  return files
    .map((file) => program.getSourceFile(file)!)
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
      ...program.getDeclarationDiagnostics(file),
    ])
    .map((diagnostic) => {
      const line = diagnostic.file?.text.slice(diagnostic.start).split('\n')[0];
      return `${ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n')} At: ${line}`;
    });
}
