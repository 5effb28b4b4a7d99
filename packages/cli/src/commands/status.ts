import { migrationStatus } from '@relset/schema';
import type { Command } from '../context.js';
import { aligned } from '../help.js';

export const statusCommand: Command = {
  summary: 'List the migrations, and whether each is applied',
  options: ['dir', 'check'],
  async run(context) {
    const found = await migrationStatus(await context.database(), {
      dir: await context.folder(),
      table: (await context.config()).table,
    });
    const status = found.map((each) => ({ ...each, state: each.unfinished ? 'unfinished' : each.state }));
    const rows = status.map(({ state, name, appliedAt }) => [
      state,
      name,
      appliedAt?.toISOString().replace(/T(.{8}).*/, ' $1 UTC') ?? '',
    ]);
    context.print(aligned(rows).join('\n') || 'There are no migrations. Write one with: relset new NAME');
    for (const { name } of found.filter(({ unfinished }) => unfinished))
      context.note(
        `${name} is running now, or stopped halfway. If it stopped, relset migrate says what to do.`,
      );
    const open = status.filter(({ state }) => state !== 'applied');
    if (context.flags.check && open.length > 0) {
      const list = open.map(({ name, state }) => `${name} is ${state}`).join(', ');
      throw new Error(`The database does not match the migrations: ${list}.`);
    }
  },
};
