import { readFile } from 'node:fs/promises';
import { didYouMean } from '@relset/sql-ast/plugin';
import { type OptionName, parseArguments } from './arguments.js';
import { checkCommand } from './commands/check.js';
import { consoleCommand } from './commands/console.js';
import { diagramCommand } from './commands/diagram.js';
import { diffCommand } from './commands/diff.js';
import { dumpCommand } from './commands/dump.js';
import { generateCommand } from './commands/generate.js';
import { migrateCommand, rollbackCommand } from './commands/migrate.js';
import { newCommand } from './commands/new.js';
import { statusCommand } from './commands/status.js';
import { type Command, Context } from './context.js';
import { readEnvFile, withVariables } from './env-file.js';
import { type Environment, processEnvironment } from './environment.js';
import { ArgumentError, describeFailure } from './failure.js';
import { commandHelp, optionsOf, overview } from './help.js';

const COMMANDS = new Map<string, Command>([
  ['new', newCommand],
  ['migrate', migrateCommand],
  ['rollback', rollbackCommand],
  ['status', statusCommand],
  ['check', checkCommand],
  ['diff', diffCommand],
  ['dump', dumpCommand],
  ['generate', generateCommand],
  ['diagram', diagramCommand],
  ['console', consoleCommand],
]);

/**
 * Runs the `relset` command, and gives its exit code: 0, 1 after a failure, or 2 for wrong arguments.
 *
 * @example await main(['migrate', '--dir', 'db/migrations'])
 */
export async function main(args: readonly string[], overrides: Partial<Environment> = {}): Promise<number> {
  // Through the prototype, so that standard input is opened only by a command that reads it.
  const environment: Environment = Object.setPrototypeOf({ ...overrides }, processEnvironment());
  try {
    await dispatch(args, environment);
    return 0;
  } catch (error) {
    environment.stderr.write(`relset: ${describeFailure(error, args.includes('--debug'))}\n`);
    return error instanceof ArgumentError ? 2 : 1;
  }
}

async function dispatch(args: readonly string[], environment: Environment): Promise<void> {
  const print = (text: string): void => void environment.stdout.write(`${text}\n`);
  if (args.includes('--version') || args[0] === '-v') return print(await version());
  const { words, flags } = parseArguments(args);
  const help = words[0] === 'help' || flags.help;
  const [name, ...rest] = words[0] === 'help' ? words.slice(1) : words;
  if (name === undefined) {
    if (help) return print(overview(COMMANDS));
    throw new ArgumentError(`A command is needed.\n\n${overview(COMMANDS)}`);
  }
  const command = COMMANDS.get(name);
  if (!command) {
    const advice = didYouMean(name, COMMANDS.keys()) || ' See relset --help.';
    throw new ArgumentError(`There is no command "${name}".${advice}`);
  }
  if (help) return print(commandHelp(name, command));
  const foreign = (Object.keys(flags) as OptionName[]).find((option) => !optionsOf(command).includes(option));
  if (foreign) throw new ArgumentError(`${name} has no option --${foreign}. See relset ${name} --help.`);
  if (!command.argument && rest.length > 0)
    throw new ArgumentError(`${name} takes only options, but got "${rest[0]}". See relset ${name} --help.`);

  const envFile = await readEnvFile(environment, (text) => environment.stderr.write(`Warning: ${text}\n`));
  const context = new Context(flags, rest, environment, envFile);
  await withVariables(envFile, () => command.run(context).finally(() => context.close()));
}

async function version(): Promise<string> {
  const manifest = await readFile(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
