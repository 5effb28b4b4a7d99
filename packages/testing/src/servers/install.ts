import { installPackagedServers } from './binaries.js';
import { mysqlProgram } from './mysql-program.js';

/** Installs or unpacks every missing server, or throws with what to do by hand. */
export async function installServers(): Promise<void> {
  await installPackagedServers();
  await mysqlProgram();
}
