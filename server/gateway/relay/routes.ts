import type { FastifyReply, FastifyRequest } from 'fastify';
import { NULL_KEY } from '../../../schemas/common.ts';
import { MAX_REQUEST_BYTES, POLL_SECONDS } from '../../../schemas/relay/constants.ts';
import { parsePairing, parseRequest } from '../../../schemas/relay/envelope.ts';
import { relayErrors } from '../../../schemas/relay/errors.ts';
import { joinFields } from '../../../schemas/relay/fields.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { App } from '../app.ts';
import { explain } from '../error-handler.ts';
import { afterReading } from './turns.ts';

/** Second Life misreads any other charset, and reports most other types as an error. */
const TEXT = 'text/plain; charset=utf-8';
const OPTIONS = { bodyLimit: MAX_REQUEST_BYTES, schema: { hide: true } };

/** Five answers of 5xx in a minute would throttle the relay, so our faults too are a 4xx. */
function refuse(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const explained = explain(error, request);
  const { status, code, message } = explained.status >= 500 ? relayErrors.tryAgain() : explained;
  reply
    .status(status)
    .type(TEXT)
    .send(joinFields(['refused', code, message]));
}

function shardOf({ headers }: FastifyRequest): string | undefined {
  return headers['x-secondlife-shard']?.toString().slice(0, 64);
}

/** The header proves nothing, and may be missing just after login. One that disagrees still shows a stolen secret. */
function checkOwner({ headers }: FastifyRequest, avatar: string): void {
  const owner = headers['x-secondlife-owner-key']?.toString().toLowerCase();
  if (owner && owner !== NULL_KEY && owner !== avatar) throw relayErrors.wrongOwner();
}

/** What relays call. docs/protocol.md describes these routes, which are text and so not in the OpenAPI file. */
export function relayRoutes(app: App, { link, pairing }: Runtime): void {
  app.removeAllContentTypeParsers();
  // Fastify remembers its choice of parser only for a type that is named.
  for (const type of ['text/plain', '*']) {
    app.addContentTypeParser(type, { parseAs: 'string' }, (_, text, done) => done(null, text));
  }
  app.setErrorHandler(refuse);

  app.post('/relay/v1/pair', OPTIONS, async (request, reply) => {
    const attempt = parsePairing(String(request.body));
    if (!attempt) throw relayErrors.malformed();
    checkOwner(request, attempt.avatar);
    const { secret, epoch } = await pairing.pair(attempt, shardOf(request));
    reply.type(TEXT);
    return joinFields(['paired', secret, epoch]);
  });

  app.post<{ Querystring: { wait?: string } }>('/relay/v1/exchange', OPTIONS, async (request, reply) => {
    await afterReading();
    const exchange = parseRequest(String(request.body));
    if (!exchange) throw relayErrors.malformed();
    checkOwner(request, exchange.avatar);
    const waitSeconds = Math.min(Math.max(Number(request.query.wait) || 0, 0), POLL_SECONDS);
    const { status, body } = await link.answer(exchange, shardOf(request), waitSeconds * 1000);
    reply.status(status).type(TEXT);
    return body;
  });
}
