import { createInterface } from 'node:readline';
import { diffSchema, type RenameQuestion } from '@relset/schema';
import { hasOnlineForms } from '@relset/schema/internal';
import type { Command, Context } from '../context.js';
import { loadDefinitions } from '../definitions.js';
import { ArgumentError } from '../failure.js';
import { migrationName, writeMigration } from './new.js';

export const diffCommand: Command = {
  summary: 'Write a migration that takes the database to the table definitions',
  argument: 'NAME',
  options: ['tables', 'dir', 'rename', 'allow-destructive', 'online'],
  async run(context) {
    const { flags, environment } = context;
    const name = migrationName(context, 'diff');
    const renames = parseRenames(flags.rename ?? []);
    const tables = await loadDefinitions(context);
    const { table, ignoreTables } = await context.config();
    const terminal =
      isTerminal(environment.stdin) && isTerminal(environment.stderr) ? new Terminal(context) : undefined;
    // A file that does not exist counts as an empty database, and is not opened.
    const db = await context.database({ create: true });
    const { source, differences, destructive, blocking, warnings } = await diffSchema(db, tables, {
      dir: await context.folder(),
      table,
      ignoreTables,
      renames,
      askRename: terminal && ((question) => terminal.ask(question)),
      allowDestructive: flags['allow-destructive'],
      online: flags.online,
    }).finally(() => terminal?.close());
    for (const { message } of differences) context.print(message);
    for (const step of destructive) context.print(`Destructive: ${step}`);
    for (const step of blocking) context.print(`Blocking: ${step}`);
    if (blocking.length > 0 && !flags.online && hasOnlineForms(db))
      context.print('For indexes, keys, checks and NOT NULL, --online writes forms that do not block.');
    context.warn(warnings);
    if (source === null) context.print('There is nothing to migrate, so no file was written.');
    else await writeMigration(context, `${name}.ts`, source);
  },
};

function parseRenames(rules: readonly string[]): Record<string, string> {
  const renames = new Map<string, string>();
  for (const rule of rules) {
    const [, old, name] = /^([^=]+)=(.+)$/s.exec(rule)?.map((part) => part.trim()) ?? [];
    if (!old || !name)
      throw new ArgumentError(
        `--rename takes old=new for a table, or table.old=new for a column, but got "${rule}".`,
      );
    if (renames.has(old)) throw new ArgumentError(`--rename is given twice for ${old}.`);
    renames.set(old, name);
  }
  return Object.fromEntries(renames);
}

function isTerminal(stream: object): boolean {
  return 'isTTY' in stream && stream.isTTY === true;
}

/** Asks about renames. It takes over the terminal only with the first question. */
class Terminal {
  #input: { readonly lines: AsyncIterator<string>; close(): void } | undefined;

  constructor(private readonly context: Context) {}

  async ask({ object, name, choices }: RenameQuestion): Promise<string | undefined> {
    const { context } = this;
    const { stdin, stderr } = context.environment;
    if (!this.#input) {
      const reader = createInterface({ input: stdin, terminal: false });
      this.#input = { lines: reader[Symbol.asyncIterator](), close: () => reader.close() };
    }
    context.note(`The ${object} ${name} is not in the definitions. Was it renamed?`);
    for (const [i, choice] of choices.entries()) context.note(`  ${i + 1}) Yes, to ${choice}`);
    context.note('  n) No, drop it');
    for (;;) {
      stderr.write(`Answer ${choices.length > 1 ? `1 to ${choices.length}` : '1'} or n: `);
      const line = await this.#input.lines.next();
      if (line.done) throw new Error('The question was not answered, so no migration was written.');
      const answer = line.value.trim();
      if (/^no?$/i.test(answer)) return undefined;
      const isYes = /^y(es)?$/i.test(answer) && choices.length === 1;
      const choice = isYes ? choices[0] : choices.find((each, i) => answer === `${i + 1}` || answer === each);
      if (choice !== undefined) return choice;
    }
  }

  close(): void {
    this.#input?.close();
  }
}
