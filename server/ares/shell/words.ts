import { isBlank, trim } from '../../../lsl/values/index.ts';
import { splitAt } from '../../../schemas/relay/fields.ts';

/** The first word, and what follows the one blank after it. */
export function splitWord(line: string): [word: string, rest: string] {
  const blank = line.indexOf(' ');
  return blank < 0 ? [line, ''] : [line.slice(0, blank), line.slice(blank + 1)];
}

export function wordsOf(text: string): string[] {
  return splitAt(text, ' ').filter((word) => word !== '');
}

/** The text after `count` words and the blanks around them, with its inner blanks kept. */
export function afterWords(text: string, count: number): string {
  let at = 0;
  for (let word = 0; ; word++) {
    while (isBlank(text.charCodeAt(at))) at++;
    if (word === count) return text.slice(at);
    while (at < text.length && text[at] !== ' ') at++;
  }
}

/** Shortens a user's text for quoting in a message. */
export function excerpt(text: string, length = 60): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** What stands before and after the first use of a keyword as a whole word. */
export function splitAtWord(text: string, keyword: string): [before: string, after: string] | undefined {
  for (let at = text.indexOf(keyword); at >= 0; at = text.indexOf(keyword, at + 1)) {
    const end = at + keyword.length;
    if ((at === 0 || text[at - 1] === ' ') && (end === text.length || text[end] === ' ')) {
      return [text.slice(0, Math.max(at - 1, 0)), text.slice(end + 1)];
    }
  }
  return undefined;
}

/**
 * Trims a line of a file. Text pasted from a web page may have no-break spaces for blanks: they count as blanks at the
 * ends, and throughout a line whose first word ends in one. Elsewhere they are the user's text.
 */
export function tidyLine(line: string): string {
  if (!line.includes('\u00a0')) return trim(line);
  const trimmed = line.trim();
  return /^[^ \t]*\u00a0/.test(trimmed) ? trimmed.replaceAll('\u00a0', ' ') : trimmed;
}
