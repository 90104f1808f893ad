const ESCAPES: Readonly<Record<string, string>> = { '%': '%25', '|': '%7C', '\n': '%0A', '\r': '%0D' };
const UNESCAPES: Readonly<Record<string, string>> = { '%25': '%', '%7C': '|', '%0A': '\n', '%0D': '\r' };
const NOT_IN_LSL = /[\0\ufffe\ud800-\udfff]/gu;
const SPECIAL = /[%|\n\r\0\ufffe\ud800-\udfff]/;

/** Replaces what an LSL string cannot hold: NUL, U+FFFE and half a surrogate pair. */
export function toLslText(text: string): string {
  return text.replace(NOT_IN_LSL, '\ufffd');
}

export function escapeField(text: string): string {
  return SPECIAL.test(text) ? toLslText(text).replace(/[%|\n\r]/g, (found) => ESCAPES[found] ?? found) : text;
}

export function unescapeField(field: string): string {
  return field.includes('%') ? field.replace(/%(?:25|7C|0A|0D)/g, (found) => UNESCAPES[found] ?? found) : field;
}

export function joinFields(fields: readonly (string | number)[]): string {
  return fields.map((field) => escapeField(String(field))).join('|');
}

/** `text.split(separator)` for one character, in half the time: that method calls out of compiled code. */
export function splitAt(text: string, separator: string): string[] {
  const parts: string[] = [];
  let from = 0;
  for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, from)) {
    parts.push(text.slice(from, at));
    from = at + 1;
  }
  parts.push(text.slice(from));
  return parts;
}

export function splitFields(line: string): string[] {
  const fields = splitAt(line, '|');
  return line.includes('%') ? fields.map(unescapeField) : fields;
}
