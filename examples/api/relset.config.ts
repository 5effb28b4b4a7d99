import { defineConfig } from '@relset/cli';
import { db } from './src/database.js';

// The application's own database, so that a migration invalidates the cache of the running servers.
export default defineConfig({ db });
