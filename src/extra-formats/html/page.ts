import { type Attributes, scanTags, type TagHandler } from './tags.js';

/** An element that a link or a form is made of, with the text inside it. */
export interface Element {
  tag: string;
  attributes: Attributes;
  text: string;
}

export interface Option extends Element {
  isDisabled: boolean;
}

/** An `input`, `select`, `textarea` or `button`. */
export interface Control extends Element {
  isDisabled: boolean;
  options: Option[];
  /** The `form` and the `label` around it. */
  form: Element | undefined;
  label: Element | undefined;
}

/** The elements of a page that matter to a client, in document order. */
export interface Page {
  title: Element | undefined;
  base: string | undefined;
  links: Element[];
  forms: Element[];
  controls: Control[];
  labels: Element[];
}

/** Each kept element costs some hundred bytes of memory, and may take only a few in the page. */
export const MAX_ELEMENTS = 200_000;

export function readPage(html: string, onTooMany: () => never): Page {
  const reader = new PageReader(onTooMany);
  scanTags(html, reader);
  return reader.page;
}

class PageReader implements TagHandler {
  readonly page: Page = { title: undefined, base: undefined, links: [], forms: [], controls: [], labels: [] };
  /** By tag, the elements that are open. None of them can be nested in another of its kind. */
  readonly #open = new Map<string, Element>();
  readonly #onTooMany: () => never;
  #select: Control | undefined;
  #count = 0;
  #templateDepth = 0;
  #fieldsetDepth = 0;
  /** The depth of the outermost disabled fieldset that is open. */
  #disabledAt: number | undefined;

  constructor(onTooMany: () => never) {
    this.#onTooMany = onTooMany;
  }

  open(tag: string, attributes: Attributes): void {
    if (tag === 'template') this.#templateDepth++;
    if (this.#templateDepth > 0) return;
    const { page } = this;
    const element = { tag, attributes, text: '' };
    switch (tag) {
      case 'base':
        page.base ??= attributes.get('href');
        break;
      case 'title':
        page.title ??= this.#enter(element);
        break;
      case 'a':
      case 'area':
      case 'link':
        this.#open.delete('a');
        if (attributes.has('href')) this.#keep(page.links, tag === 'a' ? this.#enter(element) : element);
        break;
      case 'form':
        // HTML ignores the start of a form inside another.
        if (!this.#open.has('form')) this.#keep(page.forms, this.#enter(element));
        break;
      case 'label':
        this.#keep(page.labels, this.#enter(element));
        break;
      case 'fieldset':
        this.#fieldsetDepth++;
        if (attributes.has('disabled')) this.#disabledAt ??= this.#fieldsetDepth;
        break;
      case 'optgroup':
      case 'option':
        this.#openOption(element);
        break;
      case 'input':
      case 'select':
      case 'textarea':
      case 'button':
        this.#openControl(element);
        break;
      case 'script':
      case 'style':
        this.#enter(element);
    }
  }

  close(tag: string): void {
    if (this.#templateDepth > 0) {
      if (tag === 'template') this.#templateDepth--;
      return;
    }
    this.#open.delete(tag);
    if (tag === 'select') this.#closeSelect();
    if (tag === 'optgroup') this.#open.delete('option');
    if (tag === 'fieldset' && this.#fieldsetDepth > 0 && this.#fieldsetDepth-- === this.#disabledAt)
      this.#disabledAt = undefined;
  }

  text(text: string): void {
    const open = this.#open;
    if (this.#templateDepth > 0 || open.has('script') || open.has('style')) return;
    const element =
      open.get('textarea') ??
      open.get('option') ??
      open.get('title') ??
      open.get('button') ??
      open.get('a') ??
      open.get('label');
    if (element) element.text += text;
  }

  #openControl(element: Element): void {
    this.#closeSelect();
    const isDisabled = element.attributes.has('disabled') || this.#disabledAt !== undefined;
    const control = {
      ...element,
      isDisabled,
      options: [],
      form: this.#open.get('form'),
      label: this.#open.get('label'),
    };
    this.#keep(this.page.controls, control);
    if (element.tag === 'select') this.#select = control;
    else if (element.tag !== 'input') this.#enter(control);
  }

  #openOption(element: Element): void {
    this.#open.delete('option');
    if (element.tag === 'optgroup') this.#enter(element);
    else if (this.#select) {
      const isDisabled =
        element.attributes.has('disabled') || this.#open.get('optgroup')?.attributes.has('disabled') === true;
      this.#keep(this.#select.options, this.#enter({ ...element, isDisabled }));
    }
  }

  #closeSelect(): void {
    this.#select = undefined;
    this.#open.delete('option');
    this.#open.delete('optgroup');
  }

  #enter<T extends Element>(element: T): T {
    this.#open.set(element.tag, element);
    return element;
  }

  #keep<T>(list: T[], element: T): void {
    if (++this.#count > MAX_ELEMENTS) this.#onTooMany();
    list.push(element);
  }
}

/** Text as a browser shows it, with each run of white space as one space. */
export function shownText(element: Element | undefined): string | undefined {
  return element?.text.replace(/[ \t\n\f\r]+/g, ' ').trim() || undefined;
}
