import type { StoredRows } from '@relset/dataset/adapter';
import type { Values } from '../stores/link.js';
import type { Serializer } from './serializers.js';

/*
 * An entry is one line of ASCII, its stamp, and then the serializer's bytes:
 *
 *     FORMAT FINGERPRINT VERSION VERSION ...\n
 *
 * The versions are those from before the query was sent. An entry with any other stamp than the reader's is a miss.
 */
const FORMAT = 0x31;
const SPACE = 0x20;
const NEWLINE = 0x0a;

/** `found` is what the store gave: the entry, and then the versions. */
export function stampOf(fingerprint: string, found: Values): string {
  return `${String.fromCharCode(FORMAT)} ${fingerprint} ${found.slice(1).map(textOf).join(' ')}\n`;
}

export function textOf(version: Uint8Array | null | undefined): string {
  return version ? Buffer.from(version).toString('latin1') : '';
}

export function writeEntry(stamp: string, rows: StoredRows, serializer: Serializer): Uint8Array {
  return Buffer.concat([Buffer.from(stamp, 'latin1'), serializer.serialize(rows)]);
}

/** Where the rows begin in a current entry, or else -1. It compares as `stampOf` writes, and allocates nothing. */
export function rowsOffset(fingerprint: string, found: Values): number {
  const entry = found[0];
  if (!entry || entry[0] !== FORMAT || entry[1] !== SPACE) return -1;
  let at = 2;
  for (let i = 0; i < fingerprint.length; i++) if (entry[at++] !== fingerprint.charCodeAt(i)) return -1;
  for (let v = 1; v < found.length; v++) {
    const version = found[v];
    if (!version || entry[at++] !== SPACE) return -1;
    for (let i = 0; i < version.length; i++) if (entry[at++] !== version[i]) return -1;
  }
  return entry[at] === NEWLINE ? at + 1 : -1;
}
