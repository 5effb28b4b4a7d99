import type { Target } from './target.js';

/** The schema of a target's tables. */
export function homeSchema({ kind, url }: Target): string {
  if (kind === 'mysql') return new URL(url).pathname.slice(1);
  return kind === 'postgres' ? 'public' : 'main';
}
