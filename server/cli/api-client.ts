import type { Command } from 'commander';
import type { z } from 'zod';
import { BridgeError, errors } from '../../schemas/errors.ts';
import { errorReplySchema } from '../../schemas/http.ts';
import { DEFAULT_PORT, httpUrlSchema } from '../../schemas/settings.ts';
import { localServerFile, readLocalServer } from './local-server.ts';
import { addSettingFlags, flag, isLoopback, readSettings } from './settings.ts';

export interface ServerFlags {
  url?: string;
  adminToken?: string;
  dataDir?: string;
}

/** The flags of every command that talks to a running server. */
export function addServerFlags(command: Command): Command {
  return addSettingFlags(command, ['dataDir'])
    .addOption(flag('--url <url>', 'The server (default: the one last run from the data folder)'))
    .addOption(flag('--admin-token <token>', "The operator's token (default: the one in the data folder)"));
}

/** Calls a running server's API as the operator. */
export class ApiClient {
  readonly url: string;
  readonly token: string;

  constructor(url: string, token: string) {
    this.url = url;
    this.token = token;
  }

  static async find(flags: ServerFlags): Promise<ApiClient> {
    const { dataDir, port, adminToken } = readSettings({
      dataDir: flags.dataDir,
      adminToken: flags.adminToken || undefined,
    });
    const local = await readLocalServer(dataDir);
    const fallback = port ? `http://127.0.0.1:${port}` : (local?.url ?? `http://127.0.0.1:${DEFAULT_PORT}`);
    const url = httpUrlSchema.safeParse(flags.url || fallback);
    if (!url.success) throw errors.badSetting(`--url ${url.error.issues[0]?.message}.`);
    // The stored token belongs to the local server, and is not sent to another machine unasked.
    const isLocal = url.data === local?.url || isLoopback(new URL(url.data).hostname);
    const token = adminToken ?? (isLocal ? local?.adminToken : undefined);
    if (token === undefined) {
      const file = localServerFile(dataDir);
      const advice = isLocal
        ? `Start the server first (it writes ${file}), or give`
        : `The one in ${file} is sent only to this machine, so give`;
      throw errors.badSetting(`No admin token for ${url.data}. ${advice} --admin-token or ARES_BRIDGE_ADMIN_TOKEN.`);
    }
    return new ApiClient(url.data, token);
  }

  async call<Reply>(method: string, path: string, reply: z.ZodType<Reply>, body?: unknown): Promise<Reply> {
    const response = await this.send(method, path, body === undefined ? undefined : JSON.stringify(body));
    return reply.parse(await response.json());
  }

  /** @throws BridgeError with the server's own explanation, unless it answers 2xx. */
  async send(method: string, path: string, json?: string): Promise<Response> {
    const headers = {
      authorization: `Bearer ${this.token}`,
      ...(json !== undefined && { 'content-type': 'application/json' }),
    };
    const response = await fetch(this.url + path, { method, headers, body: json, redirect: 'manual' }).catch(
      (error: Error) => {
        const cause = (error.cause as Error | undefined)?.message ?? error.message;
        throw errors.cannotStart(`No server answers at ${this.url} (${cause}). Start one with "ares-bridge serve".`);
      },
    );
    if (response.ok) return response;
    const refusal = errorReplySchema.safeParse(await response.json().catch(() => undefined)).data;
    const message =
      response.status === 401 ? 'it does not accept this token.' : (refusal?.message ?? response.statusText);
    throw new BridgeError(
      refusal?.code ?? 'http',
      response.status,
      `${this.url} answered ${response.status}: ${message}`,
    );
  }
}
