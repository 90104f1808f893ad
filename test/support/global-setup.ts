import { execFileSync } from 'node:child_process';
import { findServerBinary } from '../../server/store/private/binary.ts';
import { CHROMIUM, OPENSSL, PROMTOOL } from './optional-tools.ts';

/** Done once, rather than by every test file at the same moment. */
export default async function setup() {
  execFileSync(process.execPath, ['deploy/prepare.mjs', 'build-if-stale'], { stdio: 'inherit' });
  await findServerBinary(console.error);
  if (!CHROMIUM) console.error('There is no Chromium on the PATH, so the browser tests will be skipped.');
  if (!OPENSSL) console.error('There is no openssl on the PATH, so the TLS tests will be skipped.');
  if (!PROMTOOL) console.error('There is no promtool on the PATH, so the tests of the alerts will be skipped.');
}
