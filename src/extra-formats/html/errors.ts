import type { FormatProblem } from '../../formats/custom.js';
import type { Fault } from '../../model/errors.js';
import { type Attributes, scanTags, type TagHandler } from './tags.js';

/** The classes and ids under which Django, Rails and ASP.NET list what is wrong with a form. */
const ERROR_LIST =
  /(?:^|\s)(?:errorlist|errornote|error_explanation|validation-summary-errors|field-validation-error)(?:\s|$)/;
const MAX_MESSAGES = 100;

/** What a page says is wrong with the form that it sends back. Undefined if it says nothing. */
export function readErrors(html: string): FormatProblem | undefined {
  const reader = new ErrorReader();
  scanTags(html, reader);
  const said = reader.messages
    .map(({ id, text }) => ({ field: reader.fieldsByMessageId.get(id), message: text.replace(/\s+/g, ' ').trim() }))
    .filter(({ message }) => message !== '');
  const general = said.filter(({ field }) => field === undefined).map(({ message }) => message);
  const faults = said.filter((one): one is Fault => one.field !== undefined);
  for (const field of reader.invalidFields)
    if (!faults.some((fault) => fault.field === field)) faults.push({ field, message: 'is marked as invalid' });
  return general.length + faults.length > 0 ? { detail: general.join(' ') || undefined, faults } : undefined;
}

class ErrorReader implements TagHandler {
  readonly messages: { id: string | undefined; text: string }[] = [];
  readonly invalidFields = new Set<string>();
  readonly fieldsByMessageId = new Map<string | undefined, string>();
  /** The list that is open, and how many elements of its tag are. */
  #list: { tag: string; depth: number; message: { text: string } } | undefined;

  open(tag: string, attributes: Attributes): void {
    const name = attributes.get('name');
    if (name && attributes.get('aria-invalid') === 'true' && this.invalidFields.size < MAX_MESSAGES) {
      this.invalidFields.add(name);
      for (const id of attributes.get('aria-describedby')?.match(/\S+/g) ?? []) this.fieldsByMessageId.set(id, name);
    }
    if (this.#list) {
      if (tag === this.#list.tag) this.#list.depth++;
      this.text(' ');
    } else if (isErrorList(attributes) && this.messages.length < MAX_MESSAGES) {
      const message = { id: attributes.get('id'), text: '' };
      this.messages.push(message);
      this.#list = { tag, depth: 1, message };
    }
  }

  close(tag: string): void {
    if (tag === this.#list?.tag && --this.#list.depth === 0) this.#list = undefined;
  }

  text(text: string): void {
    if (this.#list) this.#list.message.text += text;
  }
}

function isErrorList(attributes: Attributes): boolean {
  return !attributes.has('hidden') && ['class', 'id'].some((key) => ERROR_LIST.test(attributes.get(key) ?? ''));
}
