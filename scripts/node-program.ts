import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';

/**
 * The path of a major version of Node.js: the one running, or else the npm package `node`. That is no dependency of
 * the root, where its `node` would take the place of the contributor's in every script.
 */
export function nodeProgram(major: number): string {
  if (parseInt(process.versions.node, 10) === major) return process.execPath;
  const args = ['-y', `node@${major}`, '-p', 'process.execPath'];
  return execFileSync('npx', args, { cwd: tmpdir(), encoding: 'utf8' }).trim();
}
