import { readFile } from 'node:fs/promises';
import { defineTables } from '@relset/schema/internal';
import type { Command, Context } from '../context.js';
import { ArgumentError } from '../failure.js';
import { MODEL_IMPORTS, MODEL_MEMBERS } from '../models/reserved.js';
import { modelSource } from '../models/source.js';
import { chosenTypes } from '../overrides/column-types.js';
import { Imports } from '../overrides/imports.js';

const HEADER =
  '// Written by `relset generate`. Change the database and run it again, rather than edit this file.';

export const generateCommand: Command = {
  summary: 'Write a table definition for each table and view of the database',
  options: ['out', 'models', 'db-module', 'schema', 'check'],
  async run(context) {
    const { out, check, models, 'db-module': dbModule } = context.flags;
    if (check && out === undefined) throw new ArgumentError('--check needs --out, the file to compare with.');
    if (dbModule !== undefined && !models) throw new ArgumentError('--db-module needs --models.');
    // Reserved without --models too, so that adding it later renames nothing.
    const reserved = { variables: MODEL_IMPORTS, properties: MODEL_MEMBERS };
    const { columnTypes = {} } = await context.config();
    const needed = new Imports();
    const { tables, imports, body, warnings } = await defineTables(await context.database(), {
      ...(await context.scope()),
      reserved,
      storedForms: true,
      overrides(columns, named) {
        needed.avoid(named);
        return chosenTypes(columnTypes, columns, context.flags.schema, needed);
      },
    });
    const classes = modelSource(models ? tables : [], dbModule ?? './db.js');
    const code =
      tables.length > 0
        ? [...classes.packages, ...imports, ...classes.local, ...needed.lines(), ...body, ...classes.body]
        : ['export {};'];
    const source = `${[HEADER, ...code].join('\n')}\n`;
    await (check ? compare(context, out!, source) : context.deliver(source));
    context.warn(warnings);
  },
};

async function compare(context: Context, file: string, source: string): Promise<void> {
  const stored = await readFile(context.path(file), 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new Error(`${file} does not exist. Run this without --check.`) : error;
  });
  // A checkout on Windows changes the line ends, and an editor may add a byte-order mark.
  const have = stored
    .replace(/^\ufeff/, '')
    .trimEnd()
    .split(/\r?\n/);
  const want = source.trimEnd().split('\n');
  const line = (have.length > want.length ? have : want).findIndex((_, i) => have[i] !== want[i]);
  if (line < 0) return context.print(`${file} is up to date.`);
  throw new Error(
    `${file} is out of date, from line ${line + 1}. Run this without --check.\n` +
      `  file:     ${have[line]?.trim() ?? '(ends here)'}\n  database: ${want[line]?.trim() ?? '(ends here)'}`,
  );
}
