import { EventEmitter } from 'node:events';
import type pg from 'pg';
import { utf8 } from '../values/byte-decoders.js';

/** Takes DataRow messages as bytes, and the two messages that stand round them in every answer. */
export interface RowSink {
  /** `start` is where the message's body begins. False leaves the row to pg. */
  takeRow(bytes: Buffer, start: number): boolean;
  /** BindComplete. False leaves it to pg. */
  takeBound?(): boolean;
  /** CommandComplete, with its tag. False leaves it to pg. */
  takeTag?(tag: string): boolean;
}

/** The method by which pg's connection starts to parse a socket. */
interface Parsing {
  attachListeners(stream: EventEmitter): void;
}

const [BIND_COMPLETE, COMMAND_COMPLETE, DATA_ROW] = [0x32, 0x43, 0x44];
const HEADER = 5;

/** Cuts the server's byte stream into messages. Rows go to the sink, and all else goes on, in order, to `rest`. */
function splitRows(sink: RowSink, rest: (bytes: Buffer) => void): (chunk: Buffer) => void {
  let pieces: Buffer[] = [];
  let have = 0;
  let need = 0;

  function scan(bytes: Buffer, from: number): void {
    let at = from;
    let passed = from;
    let size = HEADER;
    while (at + HEADER <= bytes.length) {
      size = 1 + ((bytes[at + 1]! << 24) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 8) | bytes[at + 4]!);
      // Not a PostgreSQL server. pg has the last word on that.
      if (size < HEADER) size = bytes.length - at;
      if (at + size > bytes.length) break;
      if (bytes[at] === DATA_ROW) {
        // What came before may be the description of this very row.
        if (passed < at) rest(bytes.subarray(passed, at));
        passed = sink.takeRow(bytes, at + HEADER) ? at + size : at;
      } else if (passed === at) {
        // Each piece that pg parses costs as much as a row does.
        const isTaken =
          bytes[at] === BIND_COMPLETE
            ? sink.takeBound?.()
            : bytes[at] === COMMAND_COMPLETE && sink.takeTag?.(utf8(bytes, at + HEADER, at + size - 1));
        if (isTaken) passed += size;
      }
      at += size;
      size = HEADER;
    }
    if (at < bytes.length) [pieces, have, need] = [[bytes.subarray(at)], bytes.length - at, size];
    if (passed < at) rest(passed === 0 && at === bytes.length ? bytes : bytes.subarray(passed, at));
  }

  return (chunk) => {
    let from = 0;
    // Only a message that straddles chunks is copied: first its header, which tells its size, then all of it.
    while (have > 0 && from < chunk.length) {
      const piece = chunk.subarray(from, from + need - have);
      pieces.push(piece);
      from += piece.length;
      have += piece.length;
      if (have < need) return;
      const whole = Buffer.concat(pieces, have);
      [pieces, have] = [[], 0];
      scan(whole, 0);
    }
    if (from < chunk.length) scan(chunk, from);
  };
}

/** Puts a splitter between a connection's socket and pg's parser. The connection must not have connected yet. */
export function divertRows(connection: pg.Connection, sink: RowSink): void {
  const parsing = connection as unknown as Parsing;
  const attach = parsing.attachListeners;
  parsing.attachListeners = (socket) => {
    const filtered = new EventEmitter();
    attach.call(connection, filtered);
    socket.on(
      'data',
      splitRows(sink, (bytes) => filtered.emit('data', bytes)),
    );
    socket.on('end', () => filtered.emit('end'));
  };
}

/** Tries the diversion on a spare connection, since it rests on parts of pg and Node.js that are not promised. */
export function canDivertRows(spare: () => pg.Connection): boolean {
  try {
    const connection = spare();
    const socket = new EventEmitter();
    const seen: string[] = [];
    divertRows(connection, { takeRow: (bytes, start) => seen.push(utf8(bytes, start + 6, start + 8)) > 0 });
    connection.on('dataRow', () => seen.push('row'));
    connection.on('readyForQuery', ({ status }: { status: string }) => seen.push(status));
    (connection as unknown as Parsing).attachListeners(socket);
    socket.emit('data', Buffer.from('D\0\0\0\x0c\0\x01\0\0\0\x02éZ\0\0\0\x05T'));
    return seen.join() === 'é,T';
  } catch {
    return false;
  }
}
