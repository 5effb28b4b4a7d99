import { hash } from 'node:crypto';
import type { Adapter } from '@relset/dataset/adapter';
import type { Viewpoint } from '@relset/dataset/plugin';
import type { DriverValue } from '@relset/sql-ast';
import { isBytes } from '@relset/sql-ast/plugin';

/** Stands for one SQL text on one database, in one serializer's format. */
export function statementDigest(identity: string, serializer: string, text: string): string {
  return hash('sha256', JSON.stringify([identity, serializer, text]), 'base64url').slice(0, 27);
}

/** Stands for a statement with its values, which it does not give away. Values of different types differ. */
export function fingerprintOf(digest: string, values: readonly DriverValue[]): string {
  let text = digest;
  for (const value of values) {
    if (typeof value === 'string') text += ` s${value.length}:${value}`;
    else if (typeof value === 'bigint') text += ` ${value}n`;
    else if (isBytes(value)) text += ` x${Buffer.from(value).toString('base64')}`;
    else text += Object.is(value, -0) ? ' -0' : ` ${value}`;
  }
  return hash('sha256', text, 'base64url');
}

/**
 * Tells apart those who would get different rows from one adapter. It is empty for the usual viewpoint, whose keys
 * are those of every release. `observed` is the adapter's identity by what the server says.
 */
export function viewerOf({ adapter, key }: Viewpoint, observed: string): string {
  if (key === '' && observed === adapter.identity) return '';
  return hash('sha256', JSON.stringify([observed, key]), 'base64url').slice(0, 27);
}

/** The identity of an adapter's connections, or undefined where they have none in common. */
export function observedIdentity(adapter: Adapter): string | undefined | Promise<string | undefined> {
  return adapter.observedIdentity ? adapter.observedIdentity() : adapter.identity;
}

/** The cache's own keys begin with one `#`, so no key of the user's can be one of them. */
export function entryKey(fingerprint: string, manual: string | undefined, viewer: string): string {
  if (manual === undefined) return `#q:${fingerprint}`;
  if (viewer !== '') return `#m:${viewer}:${manual}`;
  return manual.startsWith('#') ? `#${manual}` : manual;
}
