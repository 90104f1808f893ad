// LSL counts code points, its limits count UTF-8 bytes, and JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;
const encoder = new TextEncoder();
const { charCodeAt } = String.prototype;

/** Something whose `length` and `slice` count code points; the text itself when it has no astral character. */
export function codePoints(text: string): string | string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

/** llStringLength. */
export function codePointLength(text: string): number {
  return codePoints(text).length;
}

/** `String.prototype.slice`, counting code points. */
export function sliceCodePoints(text: string, start: number, end?: number): string {
  const part = codePoints(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

/**
 * Turns LSL's inclusive range, where negatives count from the end, into bounds for `slice`.
 * With start after end it selects what is `outside` the bounds.
 */
export function resolveRange(
  length: number,
  start: number,
  end: number,
): { from: number; to: number; outside: boolean } {
  const first = start < 0 ? start + length : start;
  const last = end < 0 ? end + length : end;
  if (first > last) return { from: Math.max(last + 1, 0), to: Math.max(first, 0), outside: true };
  return { from: Math.max(first, 0), to: Math.max(last + 1, 0), outside: false };
}

function selectText(text: string, start: number, end: number, keep: boolean): string {
  const { from, to, outside } = resolveRange(codePointLength(text), start, end);
  return outside === keep
    ? sliceCodePoints(text, 0, from) + sliceCodePoints(text, to)
    : sliceCodePoints(text, from, to);
}

/** llGetSubString. */
export function getSubString(text: string, start: number, end: number): string {
  return selectText(text, start, end, true);
}

/** llDeleteSubString. */
export function deleteSubString(text: string, start: number, end: number): string {
  return selectText(text, start, end, false);
}

/**
 * `text.charCodeAt(at)`, for loops. V8 has many kinds of string, and code that has met more than four of them looks
 * the method up again for every character.
 */
export function codeAt(text: string, at: number): number {
  return charCodeAt.call(text, at);
}

/** LSL's blanks are ASCII only: tab to carriage return, and space. */
export function isBlank(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** llStringTrim. */
export function trim(text: string, head = true, tail = true): string {
  let start = 0;
  let end = text.length;
  while (head && start < end && isBlank(codeAt(text, start))) start++;
  while (tail && end > start && isBlank(codeAt(text, end - 1))) end--;
  return text.slice(start, end);
}

export function utf8Encode(text: string): Uint8Array {
  return encoder.encode(text);
}

export function utf8Length(text: string): number {
  return Buffer.byteLength(text);
}

/** The longest prefix of whole characters that fits in `maxBytes`. */
export function truncateUtf8(text: string, maxBytes: number): string {
  if (text.length * 3 <= maxBytes || (text.length <= maxBytes && utf8Length(text) <= maxBytes)) return text;
  return text.slice(0, encoder.encodeInto(text, new Uint8Array(Math.max(maxBytes, 0))).read);
}

const LOWEST_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];

/** Whether an LSL string can hold this code point. */
export function isCharacter(code: number): boolean {
  return code > 0 && code <= 0x10ffff && code !== 0xfffe && (code < 0xd800 || code > 0xdfff);
}

/** Decodes as Second Life does: NUL and each byte of a bad sequence become `?`. */
export function utf8Decode(bytes: Uint8Array): string {
  let text = '';
  for (let index = 0; index < bytes.length; ) {
    const lead = bytes[index] ?? 0;
    const length = lead < 0x80 ? 1 : Math.clz32(~lead << 24);
    let valid = lead < 0x80 || (length >= 2 && length <= 4);
    let code = lead < 0x80 ? lead : lead & (0x7f >> length);
    for (let offset = 1; valid && offset < length; offset++) {
      const next = bytes[index + offset] ?? 0;
      valid = next >> 6 === 2;
      code = (code << 6) | (next & 0x3f);
    }
    valid &&= isCharacter(code) && code >= (LOWEST_CODE_POINT[length] ?? 0);
    text += valid ? String.fromCodePoint(code) : '?';
    index += valid ? length : 1;
  }
  return text;
}
