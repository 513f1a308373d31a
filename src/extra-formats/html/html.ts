import type { Format, FormatSource, Representation } from '../../formats/custom.js';
import { RelwayError } from '../../model/errors.js';
import { decodeText } from '../../support/text.js';
import { parseUrl } from '../../support/url.js';
import { readErrors } from './errors.js';
import { formsOf, type PageForms } from './forms.js';
import { type Element, MAX_ELEMENTS, type Page, readPage, shownText } from './page.js';

/**
 * HTML's links and forms. An anchor with no rel is under the rel `link`, with its text as its `name`.
 * No script is run.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { html } from 'relway/formats';
 *
 * const site = createClient('https://shop.example/login', { formats: [html], cookies: true });
 * await site.root().submit('login', { username: 'ada', password: token });
 * ```
 */
export const html: Format = {
  name: 'html',
  mediaTypes: ['text/html', 'application/xhtml+xml'],
  preference: 'last',
  // PHP labels everything `text/html` unless it is told otherwise, JSON too.
  matches: (source) => source.mediaType.includes('html') && !/^\s*(?:\{\s*"|\[\s*\{)/.test(startOf(source.bytes())),
  read: (source) => new HtmlPage(source),
  readProblem: (source) => readErrors(textOf(source)),
};

/** Link types that say how to open an anchor, and not where it leads. */
const ANNOTATIONS = new Set(['nofollow', 'noopener', 'noreferrer', 'opener', 'external', 'ugc', 'sponsored']);

/** A page, which is parsed only when something is asked of it. */
class HtmlPage implements Representation {
  readonly #source: FormatSource;
  #parsed: Page | undefined;
  #forms: PageForms | undefined;

  constructor(source: FormatSource) {
    this.#source = source;
  }

  get title(): string {
    return shownText(this.#page.title) ?? '';
  }

  get links(): NonNullable<Representation['links']> {
    return this.#page.links.flatMap((element) => this.#linksOf(element));
  }

  get actions(): PageForms['actions'] {
    return this.#readForms().actions;
  }

  get skipped(): string[] {
    return this.#readForms().skipped;
  }

  get #page(): Page {
    const { url } = this.#source;
    this.#parsed ??= readPage(textOf(this.#source), () => {
      throw new RelwayError('LIMIT_EXCEEDED', `The page at ${url} has more than ${MAX_ELEMENTS} links and inputs.`, {
        url,
      });
    });
    return this.#parsed;
  }

  #readForms(): PageForms {
    this.#forms ??= formsOf(this.#page, (action, method) => {
      // An empty action is the page's own URL, whatever `base` says. A GET form replaces the query of its target.
      if (method === 'POST') return action && this.#hrefOf(action);
      return this.#hrefOf(action.replace(/[?#].*/s, '')) || '?';
    });
    return this.#forms;
  }

  #linksOf(element: Element): { rel: string; href: string }[] {
    const { tag, attributes } = element;
    const written = attributes.get('href')?.trim() ?? '';
    if (/^(?:#|$|javascript:|data:)/i.test(written)) return [];
    const rels = (attributes.get('rel')?.match(/\S+/g) ?? []).filter((rel) => !ANNOTATIONS.has(rel.toLowerCase()));
    const text = shownText(element);
    const link = {
      href: this.#hrefOf(written),
      element: tag,
      name: text,
      title: attributes.get('title') ?? text,
      type: attributes.get('type'),
      hreflang: attributes.get('hreflang'),
      class: attributes.get('class'),
    };
    return (rels.length > 0 ? rels : ['link']).map((rel) => ({ ...link, rel }));
  }

  /** Applies `<base>`, and escapes braces, since HTML has no templates. */
  #hrefOf(written: string): string {
    const { base } = this.#page;
    const baseUrl = base === undefined ? undefined : parseUrl(base, this.#source.url)?.href;
    const href = (written && baseUrl && parseUrl(written, baseUrl)?.href) || written;
    return href.replaceAll('{', '%7B').replaceAll('}', '%7D');
  }
}

/** Without a charset in `Content-Type`, a page may name its own in its first 1024 bytes. */
function textOf(source: FormatSource): string {
  if (/charset/i.test(source.headers['content-type'] ?? '')) return source.text();
  const bytes = source.bytes();
  const declared = /<meta\s[^>]*(charset\s*=\s*["']?[\w:.-]+)/i.exec(startOf(bytes))?.[1];
  return declared === undefined ? source.text() : decodeText(bytes, `text/html; ${declared}`);
}

function startOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 1024));
}
