// Meant to fail. ../suite.test.ts runs it, and reads the report.
import { sqlite } from '@relset/adapter-sqlite';
import { adapterTests } from '@relset/adapter-tests';
import { describe } from 'vitest';
import { FAULTS, overriding } from './faults.js';

function suite(name, overrides, skip) {
  const adapter = () => {
    const sound = sqlite();
    return overriding(sound, overrides(sound));
  };
  const echoingSql = "select json_extract('{}', ?)";
  describe(name, () => adapterTests({ createDatabase: () => ({ adapter }), echoingSql, skip }));
}

for (const [name, , overrides] of FAULTS) suite(name, overrides);

const [, , cutsText] = FAULTS.find(([name]) => name === 'cuts text');
suite('opts out', cutsText, { 'NUL in text': 'The driver cuts it.' });
