import { own } from '../support/values.js';

const UNSEEN = /^(?:head|script|style|template|svg|select|title)$/;
const INLINE = /^(?:a|abbr|b|code|em|i|small|span|strong|sub|sup|td|th|u)$/;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:#(\d{1,6})|#x([\da-f]{1,5})|(\w{2,4}));/gi,
    (whole, decimal?: string, hex?: string, name?: string) =>
      name
        ? String(own(ENTITIES, name) ?? whole)
        : String.fromCodePoint(decimal ? Number(decimal) : Number(`0x${hex}`)),
  );
}

/**
 * Roughly what a browser would show of an HTML page, line by line. It is only for a person to read, who needs
 * to see a message such as "Wrong password".
 */
export function pageText(html: string): string[] {
  let text = '';
  let unseen: string | undefined;
  for (const piece of html.split(/(<[^<>]*>)/)) {
    const [, slash, tag] = /^<(\/?)([a-z!?][\w-]*)/.exec(piece.slice(0, 32).toLowerCase()) ?? [];
    if (unseen !== undefined) {
      // The end tag of `head` may be left out.
      if ((slash && tag === unseen) || tag === 'body') unseen = undefined;
    } else if (tag === undefined) text += piece.replace(/\s+/g, ' ');
    else if (!slash && UNSEEN.test(tag) && !piece.endsWith('/>')) unseen = tag;
    else text += INLINE.test(tag) ? ' ' : '\n';
  }
  return text
    .split('\n')
    .map((line) => decodeEntities(line).replace(/ +/g, ' ').trim())
    .filter(Boolean);
}
