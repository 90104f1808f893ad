import { randomBytes } from 'node:crypto';
import cookie from '@fastify/cookie';
import helmet from '@fastify/helmet';
import websocket from '@fastify/websocket';
import Fastify, { type FastifyBaseLogger, LogController } from 'fastify';
import { serializerCompiler, validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import { MAX_SOCKET_MESSAGE_BYTES } from '../../schemas/console/socket.ts';
import { errors } from '../../schemas/errors.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { databaseRoutes } from './api/database.ts';
import { fileRoutes } from './api/files.ts';
import { operatorGrantRoutes, unitGrantRoutes } from './api/grants.ts';
import { publishOpenApi } from './api/openapi.ts';
import { operatorRoutes } from './api/operator.ts';
import { probeRoutes } from './api/probes.ts';
import { unitDataRoutes } from './api/unit-data.ts';
import { unitRoutes } from './api/units.ts';
import { worldRoutes } from './api/world.ts';
import type { App } from './app.ts';
import { pageRoutes } from './console/pages.ts';
import { sessionRoutes } from './console/session-routes.ts';
import { signedInPlayRoute, trialRoute, unitSocketRoute } from './console/socket-routes.ts';
import { sendError } from './error-handler.ts';
import { observeRequests } from './observe.ts';
import { relayAdminRoutes } from './relay/admin.ts';
import { relayRoutes } from './relay/routes.ts';

const MAX_BODY_BYTES = 512 * 1024;
const REQUEST_RECEIPT_MS = 30_000;
/** Longer than a parked poll, and than the minute between an idle relay's requests. */
const SILENCE_MS = 72_000;

/** Each group of routes gets a scope of its own, so its hooks and body parsers touch no other. */
type Routes = (app: App, runtime: Runtime) => void | Promise<void>;

/** For Second Life, which has no use for browsers' headers. */
const RELAY_ROUTES: Routes[] = [relayRoutes];

/** For browsers and programs. */
const WEB_ROUTES: Routes[] = [
  unitRoutes,
  unitDataRoutes,
  relayAdminRoutes,
  worldRoutes,
  signedInPlayRoute,
  databaseRoutes,
  fileRoutes,
  sessionRoutes,
  unitGrantRoutes,
  operatorGrantRoutes,
  operatorRoutes,
  unitSocketRoute,
  trialRoute,
  pageRoutes,
];

function mount(app: App, runtime: Runtime, groups: Routes[]): void {
  for (const routes of groups) app.register(async (scope: App) => routes(scope, runtime));
}

function createApp(runtime: Runtime): App {
  const idPrefix = randomBytes(4).toString('hex');
  let requests = 0;
  const app = Fastify({
    loggerInstance: runtime.log as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: () => `${idPrefix}-${(requests++).toString(36)}`,
    trustProxy: runtime.settings.trustProxy > 0 && ((_, hop) => hop < runtime.settings.trustProxy),
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_RECEIPT_MS,
    connectionTimeout: SILENCE_MS,
    routerOptions: { maxParamLength: 1024 },
    // A request that arrives while we drain is served: Second Life throttles a script that is answered with 5xx.
    return503OnClosing: false,
    frameworkErrors: sendError,
  }).withTypeProvider<ZodTypeProvider>();
  // SILENCE_MS closes idle connections already. This would make a new timer, and so old garbage, after every answer.
  app.server.keepAliveTimeout = 0;
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((request, reply) => sendError(errors.notFound('such route'), request, reply));
  return app;
}

/** Every HTTP and WebSocket route. A worker has the probes alone. */
export async function createHttpServer(runtime: Runtime): Promise<App> {
  const app = createApp(runtime);
  observeRequests(app, runtime);
  if (runtime.settings.role === 'worker') {
    mount(app, runtime, [probeRoutes]);
    return app;
  }

  await publishOpenApi(app);
  mount(app, runtime, [probeRoutes, ...RELAY_ROUTES]);
  app.register(async (web: App) => {
    await web.register(helmet, { contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } });
    await web.register(websocket, { options: { maxPayload: MAX_SOCKET_MESSAGE_BYTES } });
    await web.register(cookie);
    // Answers depend on who asks, so nothing may keep one unless its route says so.
    web.addHook('onRequest', (_, reply, done) => {
      reply.header('cache-control', 'no-store');
      done();
    });
    mount(web, runtime, WEB_ROUTES);
  });
  return app;
}

/** Stops listening and waits for the requests under way, for at most `patienceMs`. */
export async function closeHttpServer(app: App, patienceMs: number): Promise<void> {
  // A kept-alive connection that falls idle after the close began would otherwise be waited for.
  const sweeper = setInterval(() => app.server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => app.server.closeAllConnections(), patienceMs);
  await app.close();
  clearInterval(sweeper);
  clearTimeout(deadline);
}
