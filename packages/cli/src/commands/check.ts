import { checkSchema } from '@relset/schema';
import type { Command } from '../context.js';
import { loadDefinitions } from '../definitions.js';

export const checkCommand: Command = {
  summary: 'Compare the table definitions with the database, and fail if they differ',
  options: ['tables'],
  async run(context) {
    const tables = await loadDefinitions(context);
    const { table, ignoreTables } = await context.config();
    const differences = await checkSchema(await context.database(), tables, { table, ignoreTables });
    for (const { message } of differences) context.print(message);
    const count = differences.length;
    if (count === 0) return context.print('The database matches the definitions.');
    throw new Error(
      `Found ${count} difference${count === 1 ? '' : 's'}. Write a migration with: relset diff NAME`,
    );
  },
};
