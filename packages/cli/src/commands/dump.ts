import { dumpSchema } from '@relset/schema';
import type { Command } from '../context.js';

export const dumpCommand: Command = {
  summary: 'Write the schema of the database as a migration',
  options: ['out', 'schema', 'table'],
  async run(context) {
    const options = { ...(await context.scope()), tables: context.flags.table };
    const { source, warnings } = await dumpSchema(await context.database(), options);
    await context.deliver(source);
    context.warn(warnings);
  },
};
