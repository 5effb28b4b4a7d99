import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { type EntryPoint, entryPoints, type Package, ROOT } from '../workspace.js';

/** The report of each entry point of the built packages, by file name. */
export async function extractReports(
  packages: readonly Package[],
  scratch: string,
): Promise<Map<string, string>> {
  const jobs = packages.flatMap((found) =>
    entryPoints(found).map((entry) => ({ entry, config: configure(found, entry, scratch) })),
  );
  const compilerState = CompilerState.create(jobs[0]!.config, {
    additionalEntryPoints: jobs.map(({ entry }) => entry.types),
  });
  const reports = new Map<string, string>();
  for (const { entry, config } of jobs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback: (message) => void (message.handled = message.logLevel !== ExtractorLogLevel.Error),
    });
    if (!succeeded) throw new Error(`The declarations of ${entry.specifier} could not be read.`);
    const extracted = readFileSync(join(scratch, `${nameOf(entry)}.api.md`), 'utf8');
    reports.set(`${nameOf(entry)}.md`, await render(entry, extracted));
  }
  return reports;
}

function nameOf({ specifier }: EntryPoint): string {
  return specifier.replace('@relset/', '').replaceAll('/', '.');
}

function configure({ folder }: Package, entry: EntryPoint, scratch: string): ExtractorConfig {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry.types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { extends: join(ROOT, 'tsconfig.base.json'), files: [entry.types] } },
      apiReport: {
        enabled: true,
        reportFileName: `${nameOf(entry)}.api.md`,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'drafts'),
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
}

async function render({ specifier, code }: EntryPoint, extracted: string): Promise<string> {
  // Without the remarks on release tags and missing comments, only a change of signature makes a difference.
  const declarations = extracted
    .slice(extracted.indexOf('```ts') + '```ts'.length, extracted.lastIndexOf('```'))
    .replace(/^ *\/\/(?!.*@deprecated).*\n/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  // API Extractor does not show whether a class is exported as a value, or only as a type.
  const values = Object.keys((await import(pathToFileURL(code).href)) as object);
  return [
    `# ${specifier}`,
    'Written by `pnpm run api`. A declaration without `export` is reachable only through another.',
    `\`\`\`ts\n${declarations}\n\`\`\``,
    '## Exported at run time',
    `${values.map((name) => `- \`${name}\``).join('\n') || 'Nothing.'}\n`,
  ].join('\n\n');
}
