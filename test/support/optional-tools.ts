import { findOnPath } from '../../server/store/private/binary.ts';

// `npm test` needs Node alone, so the tests that need these are skipped without them. .ci/run provides them.
export const CHROMIUM =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean);
export const OPENSSL = findOnPath('openssl');
export const PROMTOOL = findOnPath('promtool');
