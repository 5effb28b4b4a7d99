import { dumpSchema } from '@relset/schema';
import type { Command } from '../context.js';

export const dumpCommand: Command = {
  summary: 'Write the schema of the database as a migration',
  options: ['out', 'schema'],
  async run(context) {
    const { source, warnings } = await dumpSchema(await context.database(), await context.scope());
    await context.deliver(source);
    context.warn(warnings);
  },
};
