import type { DriverValue } from '@relset/sql-ast';

// pg-protocol's Bind calls into the runtime for each name and value, and its messages must then be copied into one.
// That took 4% of the client's time for a small read.

const [BIND, LONGEST_LOOPED] = [0x42, 64];

/** The length of a text in UTF-8. */
function sizeOf(text: string): number {
  if (text.length > LONGEST_LOOPED) return Buffer.byteLength(text);
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127) return Buffer.byteLength(text);
  return text.length;
}

/** Like `writeInt`, it returns the position after what it has written. */
function writeText(bytes: Buffer, at: number, text: string, size: number): number {
  if (size > LONGEST_LOOPED || size !== text.length) bytes.write(text, at);
  else for (let i = 0; i < size; i++) bytes[at + i] = text.charCodeAt(i);
  return at + size;
}

function writeInt(bytes: Buffer, at: number, value: number, size: 1 | 2 | 4): number {
  for (let i = 0; i < size; i++) bytes[at + i] = value >> (8 * (size - 1 - i));
  return at + size;
}

/** A Bind message, followed by other messages. Bytes are sent in binary, and all else, the results too, as text. */
export function encodeBind(
  portal: string,
  statement: string,
  values: readonly DriverValue[],
  following: readonly Buffer[],
): Buffer {
  const contents = values.map((value) => (typeof value === 'object' ? value : String(value)));
  const sizes = contents.map((each) => (typeof each === 'string' ? sizeOf(each) : (each?.byteLength ?? 0)));
  const portalSize = sizeOf(portal);
  const statementSize = sizeOf(statement);
  let length = 12 + portalSize + statementSize;
  for (const size of sizes) length += 6 + size;
  let total = 1 + length;
  for (const message of following) total += message.length;

  const bytes = Buffer.allocUnsafe(total);
  let at = writeInt(bytes, writeInt(bytes, 0, BIND, 1), length, 4);
  at = writeInt(bytes, writeText(bytes, at, portal, portalSize), 0, 1);
  at = writeInt(bytes, writeText(bytes, at, statement, statementSize), 0, 1);
  at = writeInt(bytes, at, contents.length, 2);
  for (const content of contents) at = writeInt(bytes, at, content && typeof content === 'object' ? 1 : 0, 2);
  at = writeInt(bytes, at, contents.length, 2);
  for (let i = 0; i < contents.length; i++) {
    const content = contents[i] as (typeof contents)[number];
    at = writeInt(bytes, at, content === null ? -1 : sizes[i]!, 4);
    if (typeof content === 'string') writeText(bytes, at, content, sizes[i]!);
    else if (content) bytes.set(content, at);
    at += sizes[i]!;
  }
  at = writeInt(bytes, at, 0, 2);
  for (const message of following) for (let i = 0; i < message.length; i++) bytes[at++] = message[i]!;
  return bytes;
}
