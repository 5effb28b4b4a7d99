import { freePort } from './ports.js';
import { Program } from './program.js';
import type { Scratch } from './scratch.js';
import { waitUntil } from './wait-until.js';

/** A throwaway server on a loopback port. */
export interface Server {
  readonly port: number;
  readonly url: string;
  /** Ends the server and removes its files. Calling it again does nothing. */
  stop(): Promise<void>;
  /** Ends the server cleanly and keeps its files. */
  shutdown(): Promise<void>;
  /** Starts it again after `shutdown()`, on the same port. */
  start(): Promise<void>;
  restart(): Promise<void>;
  /** Freezes the main process: connections stay open and get no answer. PostgreSQL's sessions go on. */
  pause(): void;
  resume(): void;
}

export interface ServerRecipe {
  readonly command: string;
  readonly shutdownSignal: NodeJS.Signals;
  args(port: number): readonly string[];
  url(port: number): string;
  isReady(output: string, port: number): boolean | Promise<boolean>;
}

/** Starts a server in the folder, which is removed if that fails. */
export function startServer(scratch: Scratch, recipe: ServerRecipe): Promise<Server> {
  return scratch.removeOnFailure(async () => {
    for (let attempt = 1; ; attempt++) {
      const server = serverOn(await freePort(), scratch, recipe);
      try {
        await server.start();
        return server;
      } catch (error) {
        // Another process can take the port between our look and the server's bind.
        if (attempt === 5 || !/already in use/i.test(String(error))) throw error;
      }
    }
  });
}

function serverOn(port: number, scratch: Scratch, recipe: ServerRecipe): Server {
  let program: Program | undefined;

  async function start(): Promise<void> {
    if (program?.running) return;
    const started = (program = new Program(scratch, recipe.command, recipe.args(port)));
    const failure = (): string => `${recipe.command} did not start:\n${started.output}`;
    await waitUntil(() => !started.running || recipe.isReady(started.output, port), failure);
    if (!started.running) throw new Error(failure());
  }

  async function shutdown(): Promise<void> {
    program?.signal(recipe.shutdownSignal);
    program?.signal('SIGCONT');
    await program?.exit();
  }

  return {
    port,
    url: recipe.url(port),
    start,
    shutdown,
    restart: () => shutdown().then(start),
    stop: () => scratch.remove(),
    pause: () => program?.signal('SIGSTOP'),
    resume: () => program?.signal('SIGCONT'),
  };
}
