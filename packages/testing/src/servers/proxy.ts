import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HOST } from './ports.js';

/** One connection through a proxy. */
export interface ProxyLink {
  /** Drops all bytes from now on, and tells neither side when the other closes. */
  silence(): void;
  /** Closes both sides. */
  cut(): void;
  /** Holds the bytes back for a while. */
  stall(milliseconds: number): void;
  /** Passes bytes on in pieces of at most this size. */
  pieces: number;
}

/** A TCP proxy on loopback in front of a test's PostgreSQL, to play a bad network. */
export interface Proxy {
  readonly url: string;
  readonly links: ReadonlySet<ProxyLink>;
  /** The port that new connections go to. */
  port: number;
  /** Whether new connections get PostgreSQL's "too many clients". */
  full: boolean;
  stop(): void;
}

const FULL = 'SFATAL\0VFATAL\0C53300\0Msorry, too many clients already\0\0';
/** How long a server keeps a connection whose client has gone unheard, as its keepalive would. */
const KEEPALIVE = 2000;

function join(client: Socket, server: Socket, links: Set<ProxyLink>): void {
  let silent = false;
  const sockets = [client, server];
  const link: ProxyLink = {
    pieces: Infinity,
    silence: () => void (silent = true),
    cut: () => sockets.forEach((socket) => socket.destroy()),
    stall(milliseconds) {
      for (const socket of sockets) socket.pause();
      setTimeout(() => sockets.forEach((socket) => socket.resume()), milliseconds).unref();
    },
  };
  links.add(link);
  for (const [from, to] of [sockets, sockets.toReversed()] as [Socket, Socket][]) {
    from.setNoDelay().on('error', () => {});
    from.on('data', (bytes: Buffer) => {
      for (let at = 0; at < bytes.length && !silent; at += link.pieces)
        to.write(bytes.subarray(at, at + link.pieces));
    });
  }
  server.on('close', () => silent || client.end());
  client.on('close', () => {
    links.delete(link);
    if (silent) setTimeout(() => server.destroy(), KEEPALIVE).unref();
    else server.end();
  });
}

/** Starts a proxy to the port of a URL on loopback. */
export async function startProxy(url: string): Promise<Proxy> {
  const links = new Set<ProxyLink>();
  const listener = createServer((client) => {
    if (!proxy.full) return join(client, connect(proxy.port, HOST), links);
    const refusal = Buffer.from(`E\0\0\0${String.fromCharCode(FULL.length + 4)}${FULL}`);
    client.on('error', () => {}).once('data', () => client.end(refusal));
  }).listen(0, HOST);
  await once(listener, 'listening');
  const proxy: Proxy = {
    url: Object.assign(new URL(url), { port: (listener.address() as AddressInfo).port }).href,
    links,
    port: Number(new URL(url).port),
    full: false,
    stop() {
      listener.close();
      for (const link of links) link.cut();
    },
  };
  return proxy;
}
