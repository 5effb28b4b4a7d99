import type { IncomingMessage, ServerResponse } from 'node:http';
import { NotFound, ValueError } from '@relset/dataset';
import { ValidationError } from '@relset/model';
import { InputError } from '@relset/standard-schema';
import { HttpError, readInput } from './request.js';
import { type Reply, routes } from './routes.js';

export async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { status, body } = await answer(request).catch(failure);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

async function answer(request: IncomingMessage): Promise<Reply> {
  const input = await readInput(request);
  const route = routes[input.route];
  if (!route) throw new HttpError(404, 'There is no such route.');
  return await route(input);
}

function failure(error: unknown): Reply {
  if (error instanceof InputError || error instanceof ValidationError)
    return { status: 422, body: { errors: error.errors } };
  if (error instanceof HttpError) return { status: error.status, body: { error: error.message } };
  if (error instanceof ValueError) return { status: 400, body: { error: error.message } };
  if (error instanceof NotFound) return { status: 404, body: { error: 'Not found.' } };
  console.error(error);
  return { status: 500, body: { error: 'Internal error.' } };
}
