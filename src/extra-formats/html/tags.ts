import { Tokenizer } from 'htmlparser2';

export type Attributes = ReadonlyMap<string, string>;

export interface TagHandler {
  open(name: string, attributes: Attributes): void;
  close(name: string): void;
  text(text: string): void;
}

/**
 * Reports a page's tags and text in order, with entities decoded. It uses htmlparser2's tokenizer and not its parser,
 * whose stack of open elements takes quadratic time on a page of unclosed tags.
 */
export function scanTags(html: string, handler: TagHandler): void {
  let tag = '';
  let attributes = new Map<string, string>();
  let name = '';
  let value = '';
  const lowerCase = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  let isInTextarea = false;
  const open = (): void => {
    isInTextarea = tag === 'textarea';
    handler.open(tag, attributes);
  };
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    { decodeEntities: true },
    {
      onopentagname(start, end) {
        tag = lowerCase(start, end);
        attributes = new Map();
      },
      onattribname(start, end) {
        name = lowerCase(start, end);
        value = '';
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        // Of a repeated attribute, the first counts.
        if (!attributes.has(name)) attributes.set(name, value);
      },
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag(start, end) {
        isInTextarea = false;
        handler.close(lowerCase(start, end));
      },
      ontext(start, end) {
        const text = html.slice(start, end);
        // The tokenizer leaves the entities in a textarea as they are, so that text is scanned again, as plain text.
        if (isInTextarea) scanTags(text.replaceAll('<', '&lt;'), handler);
        else handler.text(text);
      },
      ontextentity: (codePoint) => handler.text(String.fromCodePoint(codePoint)),
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}
