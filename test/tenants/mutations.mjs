// Shows that the random test can fail. It runs once for each protection, with that one taken out in memory.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The file, its text, what replaces that, and the way of keeping tenants apart whose run must fail. */
const MUTATIONS = {
  'identity map': ['plugin-identity-map/src/scope.ts', '`${server}\\0${key}`', 'server', 'setting'],
  'query cache': [
    'plugin-query-cache/src/reading/reader.ts',
    'viewerOf(viewpoint, identity)',
    "''",
    'setting',
  ],
  'statement cache': [
    'plugin-pg-statement-cache/src/plugin.ts',
    'request.text, space)',
    "request.text, '')",
    'schema',
  ],
  'soft delete': [
    'dataset/src/dataset/actions/gate.ts',
    'if (rows.limit || rows.offset)',
    'if (false)',
    'schema',
  ],
  'limited writes': [
    'dataset/src/database/write-scopes.ts',
    'withPickedInScope(original, rewritten);',
    'rewritten;',
    'column',
  ],
  batching: [
    'associations/src/models.ts',
    'return viewpointOf(',
    "return ((...args) => ({ ...viewpointOf(...args), key: '' }))(",
    'setting',
  ],
  // A nested query is protected by being a node that rewrites can see.
  combine: [
    'plugin-tenant/src/column/isolation.ts',
    'const column = node.kind',
    "if (node.kind === 'typed') return node; const column = node.kind",
    'column',
  ],
  streams: [
    'dataset/src/dataset/actions/stream.ts',
    'contextWith(core, made)',
    'contextWith(core, first)',
    'setting',
  ],
};

const root = fileURLToPath(new URL('../..', import.meta.url));

function mutated(name) {
  const [file, from, to] = MUTATIONS[name];
  const path = `${root}packages/${file}`;
  const source = readFileSync(path, 'utf8');
  if (!source.includes(from))
    throw new Error(`${file} no longer has ${from}. Update the mutation "${name}".`);
  return { path, source: source.replace(from, () => to) };
}

async function runWithout(name) {
  const { path, source } = mutated(name);
  const { startVitest } = await import('vitest/node');
  const options = {
    root,
    config: 'test/tenants/mutations.config.ts',
    watch: false,
    reporters: [{}],
    testNamePattern: `by ${MUTATIONS[name][3]} on PostgreSQL`,
  };
  const plugin = { name: 'mutation', enforce: 'pre', load: (id) => (id === path ? source : undefined) };
  const vitest = await startVitest('test', ['test/tenants/random-work'], options, { plugins: [plugin] });
  const errors = vitest.state.getTestModules().flatMap((module) => [...module.children.allTests('failed')]);
  await vitest.close();
  const message = errors[0]?.result().errors[0].message;
  // Any other failure, such as one of the set-up, shows nothing.
  const caught = /^Step \d+ of tenant/.test(message);
  console.log(
    `${caught ? 'caught' : 'MISSED'}  ${name}: ${message?.split('\n')[0].slice(0, 110) ?? 'the test passed'}`,
  );
  process.exit(caught ? 0 : 1);
}

if (process.argv[2]) await runWithout(process.argv[2]);
for (const name of Object.keys(MUTATIONS)) {
  const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), name], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
