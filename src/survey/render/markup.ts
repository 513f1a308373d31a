import { printable } from '../../support/printable.js';

/** HTML that is safe to put in a page. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(sourceOf).join('');
  if (part === false || part === undefined) return '';
  return printable(String(part)).replace(
    /[&<>"'\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

/** A template whose values are text, unless they are Markup themselves. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, index) => literal + sourceOf(parts[index])).join(''));
}
