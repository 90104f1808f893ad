import { Command } from 'commander';
import { tuneNode } from './node-tuning.ts';
import { addSettingFlags, readSettings } from './settings.ts';

/** Past this, a shutdown that is stuck gives up. It stays under Kubernetes' and Compose's grace periods in deploy/. */
const SHUTDOWN_DEADLINE_MS = 28_000;

/** Resolves on the first request to stop. Later ones are ignored, since npm repeats the terminal's Ctrl-C. */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

async function serve(flags: Record<string, unknown>): Promise<void> {
  const settings = readSettings(flags);
  tuneNode();
  // Loaded here, so that the other commands start without Fastify and BullMQ.
  const [{ startServer }, { banner }] = await Promise.all([import('./start-server.ts'), import('./banner.ts')]);
  const stop = stopRequested();
  const server = await startServer(settings);
  const stopPrivateRedis = (): void => {
    const pid = server.privateRedisPid();
    if (pid !== undefined) process.kill(pid, 'SIGTERM');
  };
  process.on('exit', stopPrivateRedis);
  server.runtime.metrics.includeProcess();
  console.log(await banner(server));

  await stop;
  server.runtime.log.info('Draining');
  setTimeout(() => process.exit(1), SHUTDOWN_DEADLINE_MS);
  await server.close();
  process.exit(0);
}

export function serveCommand(): Command {
  return addSettingFlags(new Command('serve').description('Run the server'))
    .addHelpText(
      'after',
      '\nEach flag can also be given as ARES_BRIDGE_<FLAG>, such as ARES_BRIDGE_DATA_DIR.\n' +
        'ARES_BRIDGE_ADMIN_TOKEN and ARES_BRIDGE_GOD_PASSWORD set the operator secrets; unset, each is generated once.',
    )
    .action(serve);
}
