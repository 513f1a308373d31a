import { createRequire } from 'node:module';

const UNSEEN = /^(?:script|style|template|svg|select|title)$/;
const INLINE = /^(?:a|abbr|b|code|em|i|small|span|strong|sub|sup|u)$/;
const CELL = /^t[dh]$/;

const linesOf = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.replace(/ +/g, ' ').trim())
    .filter(Boolean);

/**
 * Roughly what a browser would show of an HTML page, line by line, for a person who needs to see a message such as
 * "Wrong password". The page's `main` comes first, so that menus do not fill the screen.
 */
export function pageText(html: string): string[] {
  // Screens are drawn synchronously, and most commands never meet a page, so the parser is loaded here.
  const { Parser } = createRequire(import.meta.url)('htmlparser2') as typeof import('htmlparser2');
  const text = { main: '', rest: '' };
  const depth = { main: 0, unseen: 0 };
  const add = (piece: string): void => {
    if (depth.unseen === 0) text[depth.main > 0 ? 'main' : 'rest'] += piece;
  };
  const passTag = (name: string, step: 1 | -1): void => {
    if (UNSEEN.test(name)) depth.unseen += step;
    if (name === 'main') depth.main += step;
    if (!INLINE.test(name)) add(CELL.test(name) ? ' ' : '\n');
  };
  new Parser({
    onopentagname: (name) => passTag(name, 1),
    onclosetag: (name) => passTag(name, -1),
    ontext: (piece) => add(piece.replace(/\s+/g, ' ')),
  }).end(html);
  return [...linesOf(text.main), ...linesOf(text.rest)];
}
