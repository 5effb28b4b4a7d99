import { inspect, styleText } from 'node:util';
import type { LogEvent } from '@relset/dataset';

export function printStatement({ text }: LogEvent): void {
  console.log(styleText('dim', `  ${text.replace(/\s+/g, ' ')}`));
}

/** Runs one call, and prints its title, its SQL and its result. */
export async function show<T>(title: string, call: () => Promise<T>): Promise<T> {
  console.log(`\n${styleText('bold', title)}`);
  const result = await call();
  if (result !== undefined)
    console.log(inspect(result, { depth: 6, breakLength: 110, compact: 6 }).replace(/^/gm, '  '));
  return result;
}
