import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { REPLServer } from 'node:repl';
import { PassThrough } from 'node:stream';
import * as sqlAst from '@relset/sql-ast';
import type { Command } from '../context.js';

export const consoleCommand: Command = {
  summary: 'Open a REPL with db, sql and the other builders',
  options: [],
  async run(context) {
    const db = await context.database();
    // A wrong address shows now, and not at the first query.
    await db.run('select 1');
    const { stdin, stdout } = context.environment;
    const typed = (stdin as Partial<NodeJS.ReadStream>).isTTY === true;
    const queue = new PassThrough();
    // Importing node:repl turns on domains for the whole process, so no other command does.
    const { start } = await import('node:repl');
    const server = start({
      prompt: typed ? `${db.dialect}> ` : '',
      input: typed ? stdin : queue,
      output: stdout,
      terminal: typed,
      ignoreUndefined: true,
      // In a context of its own, typed objects and Dates would be of other classes than Relset's.
      useGlobal: true,
    });
    Object.assign(server.context, sqlAst, { db });
    const exited = once(server, 'exit');
    if (!typed) await feed(server, stdin, queue, exited);
    await exited;
  },
};

/** The REPL reads piped lines without waiting for an `await` in an earlier one, so it gets them one at a time. */
async function feed(
  server: REPLServer,
  input: NodeJS.ReadableStream,
  queue: PassThrough,
  exited: Promise<unknown>,
): Promise<void> {
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    const ready = new Promise<true>((resolve) => (server.displayPrompt = () => resolve(true)));
    queue.write(`${line}\n`);
    if ((await Promise.race([ready, exited])) !== true) break;
  }
  queue.end();
}
