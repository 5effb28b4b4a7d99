import type { IncomingMessage } from 'node:http';

const MAX_BODY_BYTES = 100_000;
// Nine digits always fit an integer column.
const ID = /(?<=\/)\d{1,9}(?=\/|$)/;

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Input {
  /** The method and the path, with `:id` for its number. */
  readonly route: string;
  readonly id: number;
  readonly query: URLSearchParams;
  readonly body: unknown;
}

export async function readInput(request: IncomingMessage): Promise<Input> {
  const { pathname, searchParams } = new URL(`http://127.0.0.1${request.url}`);
  return {
    route: `${request.method} ${pathname.replace(ID, ':id')}`,
    id: Number(ID.exec(pathname)?.[0] ?? 0),
    query: searchParams,
    body: await readBody(request),
  };
}

async function readBody(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  // The rest of a long body is read and dropped, so that the client gets its answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new HttpError(413, `A body has at most ${MAX_BODY_BYTES} bytes.`);
  try {
    return size === 0 ? {} : JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'The body must be JSON.');
  }
}
