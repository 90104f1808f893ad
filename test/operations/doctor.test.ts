import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { checkRedis } from '../../server/cli/redis-check.ts';
import { readSettings } from '../../server/cli/settings.ts';
import { checkPublicUrl } from '../../server/runtime/public-url-check.ts';
import { Bridge } from '../support/bridge.ts';
import { selfSignedCertificate } from '../support/certificates.ts';
import { startRedis } from '../support/cluster.ts';
import { OPENSSL } from '../support/optional-tools.ts';
import { runCli } from '../support/processes.ts';
import { freePort } from '../support/system.ts';

let bridge: Bridge;
let certificate;
beforeAll(async () => {
  bridge = await Bridge.start();
});
afterAll(() => bridge.stop());

const passOn = (changedHeaders) => (incoming, outgoing) => {
  const forwarded = request(
    bridge.url + incoming.url,
    { method: incoming.method, headers: incoming.headers },
    (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, { ...answer.headers, ...changedHeaders })),
  );
  incoming.pipe(forwarded);
};

async function tlsProxy(handler, options = {}) {
  const server = createServer(
    { cert: readFileSync(certificate.cert), key: readFileSync(certificate.key), ...options },
    handler,
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `https://localhost:${server.address().port}`;
}

const doctor = (url) =>
  runCli(['doctor', '--data-dir', bridge.dataDir, '--public-url', url], {
    env: { NODE_EXTRA_CA_CERTS: certificate.cert },
  });

const problemsIn = (findings) => findings.filter(({ level }) => level === 'problem').map(({ text }) => text);

describe.skipIf(!OPENSSL)('the public URL', () => {
  beforeAll(() => {
    certificate = selfSignedCertificate(bridge.dataDir);
  });

  it('passes behind a well-behaved proxy, with the private Redis', async () => {
    const { code, stdout } = await doctor(await tlsProxy(passOn({})));
    expect(stdout).toMatch(/ok +Each write is on disk/);
    expect(stdout).toMatch(/ok +The certificate is trusted over TLS 1.2, and expires in (29|30) days/);
    expect(stdout).toMatch(/warning From here localhost is 127.0.0.1/);
    expect(code).toBe(0);
  });

  it.each([
    ['a redirect', (_, reply) => reply.writeHead(308, { location: '/elsewhere' }).end(), /redirects to "\/elsewhere"/],
    ['a changed content type', passOn({ 'content-type': 'text/plain' }), /content type arrives as "text\/plain"/],
    ['an error page', (_, reply) => reply.writeHead(502).end('<html>'), /Something other than ares-bridge.*502/],
  ])('reports %s', async (_, handler, message) => {
    expect(await doctor(await tlsProxy(handler))).toMatchObject({ code: 1, stdout: expect.stringMatching(message) });
  });

  it('reports an untrusted certificate, a lack of TLS 1.2 and a closed port', async () => {
    const problemsAt = async (url) => problemsIn(await checkPublicUrl(url)).join();
    expect(await problemsAt(await tlsProxy(passOn({})))).toContain('self-signed');
    expect(await problemsAt(await tlsProxy(passOn({}), { minVersion: 'TLSv1.3' }))).toContain('TLS 1.2 is off');
    expect(await problemsAt(`http://127.0.0.1:${await freePort()}`)).toContain('ECONNREFUSED');
  });
});

it("reports Redis's unsafe settings, and writes nothing", async () => {
  const redis = await startRedis({ appendonly: 'no', 'maxmemory-policy': 'allkeys-lru' });
  const check = () => checkRedis(readSettings({ redisUrl: redis.url }, {}));
  expect(problemsIn(await check())).toEqual([
    expect.stringContaining('allkeys-lru'),
    expect.stringContaining('appendonly is off'),
  ]);

  await redis.call('CONFIG', 'SET', 'appendfsync', 'everysec');
  await redis.call('CONFIG', 'SET', 'appendonly', 'yes');
  expect(await check()).toContainEqual({ level: 'warning', text: expect.stringContaining('appendfsync is everysec') });
  expect(await redis.call('DBSIZE')).toBe(0);
});
