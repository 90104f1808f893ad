import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hmacSha256 } from '../../server/runtime/link/hmac.ts';

it("agrees with OpenSSL's HMAC, for keys and messages on both sides of each limit", () => {
  const key = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 40, size: 'max' }),
    fc.string({ unit: 'binary-ascii', maxLength: 64, size: 'max' }),
    fc.string({ minLength: 60, maxLength: 100 }),
    fc.constantFrom('\x80', 'clé', 'ÿ'.repeat(64)),
  );
  const message = fc.tuple(fc.string({ unit: 'binary' }), fc.constantFrom(0, 1, 5430, 5440, 9000));
  const agrees = (secret, [text, padding]) => {
    const whole = text + '€'.repeat(padding);
    expect(hmacSha256(secret, whole)).toBe(createHmac('sha256', secret).update(whole).digest('base64'));
  };
  fc.assert(fc.property(key, message, agrees), { numRuns: 1000 });
});
