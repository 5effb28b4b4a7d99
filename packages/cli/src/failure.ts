import { DatabaseError } from '@relset/dataset';
import { MigrationError } from '@relset/schema';

/** The command line itself is wrong. The exit code is 2. */
export class ArgumentError extends Error {
  override readonly name: string = 'ArgumentError';
}

/** An error as the user sees it: the message, and the statement if one failed. */
export function describeFailure(error: unknown, withStack: boolean): string {
  if (!(error instanceof Error)) return hidePasswords(String(error));
  // The chain ends at a DatabaseError, since the driver's error behind it may hold a row's values.
  const chain = [error];
  for (let link = error; !(link instanceof DatabaseError) && link.cause instanceof Error && chain.length < 5;)
    chain.push((link = link.cause));
  const lines = withStack ? chain.map((link) => link.stack ?? link.message) : [withoutFrames(error.message)];
  const last = chain.at(-1);
  if (last instanceof DatabaseError && last.sql && !error.message.includes(last.sql))
    lines.push(`The statement: ${last.sql}`);
  const place = error instanceof MigrationError && !withStack ? placeIn(error) : undefined;
  if (place) lines.push(`The place: ${place}`);
  return hidePasswords(lines.join('\n'));
}

/** The line of the migration's file at which it failed, if the stack has it. */
function placeIn({ cause, migrations }: MigrationError): string | undefined {
  const frames = cause instanceof Error ? (cause.stack ?? '').matchAll(/^ +at .*[\\/](.+):\d+\)?$/gm) : [];
  return [...frames].map(([, place]) => place!).find((place) => place.startsWith(`${migrations[0]}.`));
}

/** Node.js puts the chain of importing files into the message of a module that is not found. */
function withoutFrames(message: string): string {
  return message.replace(/\nRequire stack:(\n- .*)*/, '');
}

function hidePasswords(text: string): string {
  return text
    .replace(/(:\/\/[^\s:/]*:)\S*@/g, '$1***@')
    .replace(/(password\s*=\s*|\bpassword\s+(?='))('(?:[^']|'')*'|[^\s&"]+)/gi, '$1***');
}
