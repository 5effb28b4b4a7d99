import { sqlite } from '@relset/adapter-sqlite';

export const adapter = sqlite();
