import { fileURLToPath } from 'node:url';

/** Enough to get past Relset's frames and well into the caller's, whatever `Error.stackTraceLimit` says. */
const DEPTH = 100;

/** The folder of Relset's packages, when they run from a checkout. A bundle has none. */
const PACKAGES = /^(.*\/)plugin-duplicate-queries\/(?:src|dist)\/[^/]+$/.exec(
  pathOf(import.meta.url ?? ''),
)?.[1];

function pathOf(file: string): string {
  return (file.startsWith('file:') ? fileURLToPath(file) : file).replaceAll('\\', '/');
}

/** Whether a file is neither Node's nor Relset's. */
function isForeign(file: string | null | undefined): file is string {
  if (!file || file.startsWith('node:')) return false;
  const path = pathOf(file);
  if (path.includes('/node_modules/@relset/')) return false;
  return !(PACKAGES && path.startsWith(PACKAGES) && /^[^/]+\/(src|dist)\//.test(path.slice(PACKAGES.length)));
}

/** Where `Error` is frozen, its settings stay and the stack is whatever they give. */
function capture(prepare: typeof Error.prepareStackTrace): unknown {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Reflect.set(Error, 'stackTraceLimit', DEPTH);
  Reflect.set(Error, 'prepareStackTrace', prepare);
  try {
    return new Error().stack;
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}

/** The calls in the user's code that led here. Other libraries count only if there are no others. */
export function userCalls(): NodeJS.CallSite[] {
  const all = capture((_error, sites) => sites);
  if (!Array.isArray(all)) {
    throw new Error('Duplicate queries cannot be detected while Error is frozen, as by --frozen-intrinsics.');
  }
  const foreign = (all as NodeJS.CallSite[]).filter((site) => isForeign(site.getFileName()));
  const own = foreign.filter((site) => !/[\\/]node_modules[\\/]/.test(site.getFileName()!));
  return own.length > 0 ? own : foreign;
}

/** The stack as the process would print it, so that source maps apply. */
export function printedStack(): string[] {
  return String(capture(Error.prepareStackTrace))
    .split('\n')
    .flatMap((line) => {
      const call = /^\s*at (.*)$/.exec(line)?.[1] ?? '';
      const file = /^(?:async )?(?:.*? \()?(.*):\d+:\d+\)?$/.exec(call)?.[1];
      return isForeign(file) ? [call] : [];
    });
}
