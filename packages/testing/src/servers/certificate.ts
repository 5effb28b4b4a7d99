import { chmod, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { binary } from './binaries.js';
import { HOST } from './ports.js';
import { runProgram } from './program.js';
import type { Scratch } from './scratch.js';

/** Writes server.key and a self-signed server.crt for loopback, and returns the certificate: its own CA. */
export async function createCertificate(scratch: Scratch, folder: string): Promise<string> {
  const key = join(folder, 'server.key');
  const certificate = join(folder, 'server.crt');
  await runProgram(scratch, await binary('openssl', 'openssl'), [
    ...['req', '-x509', '-nodes', '-days', '2', '-newkey', 'rsa:2048'],
    ...['-subj', '/CN=localhost', '-addext', `subjectAltName=DNS:localhost,IP:${HOST}`],
    ...['-keyout', key, '-out', certificate],
  ]);
  await chmod(key, 0o600);
  return readFile(certificate, 'utf8');
}
