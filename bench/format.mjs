import { cpus, totalmem } from 'node:os';

export const TITLES = { postgres: 'PostgreSQL', sqlite: 'SQLite', mysql: 'MySQL' };

export const MACHINE = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node.js ${process.version}`;

export function figure(value) {
  const digits = value < 10 ? 1 : 0;
  return value.toLocaleString('en', { maximumFractionDigits: digits, minimumFractionDigits: digits });
}
