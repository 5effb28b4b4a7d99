import { parseArgs } from 'node:util';
import { didYouMean } from '@relset/sql-ast/plugin';
import { URL_FORMS } from './databases.js';
import { ArgumentError } from './failure.js';

interface Option {
  /** The word for its value in the help. A switch has none. */
  readonly value?: string | undefined;
  readonly short?: string | undefined;
  readonly multiple?: boolean | undefined;
  readonly help: string;
}

export const OPTIONS = {
  url: { value: 'URL', help: `${URL_FORMS} (default: the config file, then DATABASE_URL)` },
  config: { value: 'FILE', help: 'The config file (default: relset.config.ts, if there is one)' },
  dir: { value: 'FOLDER', help: 'The folder of migrations (default: migrations)' },
  js: { help: 'Write JavaScript, not TypeScript' },
  to: { value: 'NAME', help: 'The name or number of the migration to end up at' },
  steps: { value: 'COUNT', help: 'How many migrations to revert (default: 1)' },
  'dry-run': { help: 'Print the SQL, and change nothing' },
  'allow-out-of-order': { help: 'Also apply migrations that are older than the newest applied one' },
  'allow-missing': { help: 'Go on although an applied migration has no file' },
  'mark-applied': { help: 'Record the migrations up to --to as applied, without running them' },
  'lock-timeout': { value: 'SECONDS', help: 'How long to wait for another migrator (default: no limit)' },
  tables: { value: 'FILE', help: 'The module that exports the table definitions (default: the config file)' },
  rename: {
    value: 'OLD=NEW',
    multiple: true,
    help: 'A renamed table, or as TABLE.OLD=NEW a column; may be repeated',
  },
  'allow-destructive': { help: 'Also write steps that can lose data' },
  online: { help: 'Write the forms that do not block writes, and a lock timeout' },
  out: { value: 'FILE', help: 'The file to write (default: standard output)' },
  schema: { value: 'NAME', multiple: true, help: 'Only this schema; may be repeated' },
  table: {
    value: 'NAME',
    multiple: true,
    help: 'Only this table or view, with what it needs; may be repeated',
  },
  models: { help: 'Also write model classes, with their associations' },
  'db-module': { value: 'PATH', help: 'The import that gives the models their `db` (default: ./db.js)' },
  check: { help: 'Change nothing, and fail if something is not up to date' },
  debug: { help: 'Show the stack trace of an error' },
  help: { short: 'h', help: 'Show this help' },
} as const satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;

/** The options that were given. */
export type Flags = {
  readonly [Name in OptionName]?:
    | ((typeof OPTIONS)[Name] extends { multiple: true }
        ? string[]
        : (typeof OPTIONS)[Name] extends { value: string }
          ? string
          : boolean)
    | undefined;
};

export function optionOf(name: OptionName): Option {
  return OPTIONS[name];
}

/** Splits the arguments into words and options. Options may stand before or after the command's name. */
export function parseArguments(args: readonly string[]): { words: string[]; flags: Flags } {
  const names = Object.keys(OPTIONS) as OptionName[];
  const options = Object.fromEntries(
    names.map((name) => {
      const { value, short, multiple = false } = optionOf(name);
      return [name, { type: value ? 'string' : 'boolean', multiple, ...(short && { short }) } as const];
    }),
  );
  // `pnpm run migrate -- --dry-run` passes the `--` on, and what follows must still count as options.
  const given = args.filter((arg) => arg !== '--');
  // Not strict, whose messages would name no likely option.
  const { values, positionals, tokens } = parseArgs({ args: given, options, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const known = names.map((option) => `--${option}`);
      throw new ArgumentError(`There is no option ${rawName}.${didYouMean(rawName, known)}`);
    }
    const option = optionOf(name as OptionName);
    if (!option.value && value !== undefined) throw new ArgumentError(`${rawName} takes no value.`);
    if (option.value && (!value || (!inlineValue && value.startsWith('--'))))
      throw new ArgumentError(`${rawName} needs a value, as in ${rawName} ${option.value}.`);
    if (option.value && !option.multiple && seen.has(name))
      throw new ArgumentError(`${rawName} is given twice.`);
    seen.add(name);
  }
  return { words: positionals, flags: values as Flags };
}

/** The value of an option that takes a whole number. */
export function wholeNumber(flags: Flags, name: 'steps' | 'lock-timeout'): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new ArgumentError(`--${name} takes a whole number, but got "${text}".`);
}
