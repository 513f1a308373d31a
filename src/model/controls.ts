/** A link. Attributes that the server added beyond these are kept under their own names. */
export interface Link {
  readonly rel: string;
  /** The absolute URL; for a templated link, the template as written. */
  readonly href: string;
  readonly templated: boolean;
  /** The names of the template's variables. */
  readonly variables: readonly string[];
  readonly classes: readonly string[];
  readonly title?: string;
  readonly name?: string;
  readonly type?: string;
  readonly profile?: string;
  readonly hreflang?: string;
  /** Present when the link is going away; usually the address of a page that explains it. */
  readonly deprecation?: string;
  readonly [attribute: string]: unknown;
}

/** One value that a field offers. */
export interface Choice {
  readonly value: unknown;
  readonly title?: string;
}

/** Where a field's choices are, and which properties of each hold its value and title. */
export interface ChoicesLink {
  readonly href: string;
  readonly type?: string;
  readonly valueField?: string;
  readonly titleField?: string;
}

/** One input of a form. */
export interface Field {
  readonly name: string;
  /** An HTML input type as the server gave it; `text` by default. */
  readonly type: string;
  readonly required: boolean;
  readonly readOnly: boolean;
  /** The field is neither checked nor sent. */
  readonly disabled?: boolean;
  readonly classes: readonly string[];
  /** The label: Siren's `title`, HAL-FORMS's `prompt`. */
  readonly title?: string;
  /** The server's default. */
  readonly value?: unknown;
  /** What a checkbox sends when it is ticked. A box without one sends `true` or `false`. */
  readonly checkedValue?: unknown;
  /** What such a checkbox sends when it is not ticked. Without one, it is then left out. */
  readonly uncheckedValue?: unknown;
  /** The default is a URI template, filled from the other fields. */
  readonly templated?: boolean;
  readonly placeholder?: string;
  /** A regular expression that the whole value must match. */
  readonly pattern?: string;
  /** A number, or text for the date and time types. */
  readonly min?: number | string;
  readonly max?: number | string;
  readonly step?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly cols?: number;
  readonly rows?: number;
  /** The field takes a list of values. */
  readonly multiple?: boolean;
  readonly minItems?: number;
  readonly maxItems?: number;
  /** The choices that the document itself holds. `action.choices(name)` also loads linked ones. */
  readonly choices?: readonly Choice[];
  readonly choicesLink?: ChoicesLink;
}

/** What a server says about a form. */
export interface Form {
  readonly name: string;
  /** In upper case. */
  readonly method: string;
  /** The absolute URL, or a URI template as written. */
  readonly href: string;
  /** The media type of the body. Absent when the server named none and the fields travel in the query. */
  readonly type: string | undefined;
  readonly title: string | undefined;
  readonly classes: readonly string[];
  readonly fields: readonly Field[];
  /** @internal The server did not list all the fields, so other names are sent too. */
  readonly isOpen?: boolean;
  /** @internal Wraps the values, by field name, in the envelope that the format's JSON body has. */
  readonly shape?: (values: Record<string, unknown>) => unknown;
}
