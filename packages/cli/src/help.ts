import { type OptionName, optionOf } from './arguments.js';
import type { Command } from './context.js';
import { URL_FORMS } from './databases.js';

/** Rows of text, with every column but the last padded to one width. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]!))
      .join('  ')
      .trimEnd(),
  );
}

export function overview(commands: ReadonlyMap<string, Command>): string {
  const rows = [...commands].map(([name, command]) => ['', usage(name, command), command.summary]);
  return [
    'Usage: relset COMMAND [options]',
    '',
    ...aligned(rows),
    '',
    `The database is --url, or the one in relset.config.ts, or DATABASE_URL, also from .env: ${URL_FORMS}.`,
    'relset COMMAND --help lists the options of a command. relset --version prints the version.',
  ].join('\n');
}

export function commandHelp(name: string, command: Command): string {
  const rows = optionsOf(command).map((option) => {
    const { value = '', help } = optionOf(option);
    return ['', `--${option} ${value}`, help];
  });
  return [
    `Usage: relset ${usage(name, command)} [options]`,
    '',
    `${command.summary}.`,
    '',
    ...aligned(rows),
  ].join('\n');
}

/** A command's own options, and those that every command takes. */
export function optionsOf(command: Command): OptionName[] {
  return [...command.options, 'url', 'config', 'debug', 'help'];
}

function usage(name: string, { argument }: Command): string {
  return argument ? `${name} ${argument}` : name;
}
