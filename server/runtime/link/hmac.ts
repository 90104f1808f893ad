import { createHmac, hash } from 'node:crypto';

const BLOCK_BYTES = 64;
const DIGEST_BYTES = 32;

const innerMemory = new ArrayBuffer(16 * 1024);
const inner = Buffer.from(innerMemory);
const outer = Buffer.alloc(BLOCK_BYTES + DIGEST_BYTES);

/** Starts both buffers with the key. False unless it is ASCII and fits a block. */
function padKey(key: string): boolean {
  const { length } = key;
  let bits = 0;
  for (let at = 0; at < BLOCK_BYTES; at++) {
    const code = at < length ? key.charCodeAt(at) : 0;
    bits |= code;
    inner[at] = code ^ 0x36;
    outer[at] = code ^ 0x5c;
  }
  return length <= BLOCK_BYTES && bits < 0x80;
}

/**
 * HMAC-SHA-256 in Base64, as RFC 2104 builds it from two hashes. Setting up an Hmac object for each short message
 * took a tenth of a gateway's time; an unusual key or a long message goes that way still.
 */
export function hmacSha256(key: string, message: string): string {
  // One UTF-16 unit takes at most three bytes.
  if (message.length * 3 > inner.length - BLOCK_BYTES || !padKey(key)) {
    return createHmac('sha256', key).update(message).digest('base64');
  }
  const end = BLOCK_BYTES + inner.write(message, BLOCK_BYTES);
  const digest = hash('sha256', new Uint8Array(innerMemory, 0, end), 'binary');
  for (let at = 0; at < DIGEST_BYTES; at++) outer[BLOCK_BYTES + at] = digest.charCodeAt(at);
  return hash('sha256', outer, 'base64');
}
