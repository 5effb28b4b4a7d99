// Usage: pnpm tsx test/release/scripts/check-program.ts CHECKOUT
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withRelease } from './stage.js';

const RUN = `
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { run } from './program/main.js';

console.log('postgres:', await run(postgres(process.argv[2]!)));
console.log('sqlite:', await run(sqlite('program.sqlite')));
`;

await withRelease(process.argv[2], async ({ checkout, folder, server, node }) => {
  const config = {
    extends: join(checkout, 'tsconfig.base.json'),
    compilerOptions: { noEmit: true, composite: false, declaration: false, declarationMap: false },
    include: ['run.ts', 'application', 'scripts/store.ts'],
  };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify(config));
  await writeFile(join(folder, 'run.ts'), RUN);
  node('node_modules/typescript/bin/tsc');
  node('--import', 'tsx', 'run.ts', await server.createDatabase());
});
