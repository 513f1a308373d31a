import type { Choice, Field } from '../../index.js';
import { isPlain } from '../../support/values.js';

// Values that remember where they came from, so that a curl command or an exported program can get them the same way.

/** The content of a file: an upload, or its text. */
export class FileValue<Content extends File | string = File | string> {
  readonly path: string;
  readonly content: Content;
  /** For text, the label that `TextDecoder` read it with. */
  readonly encoding: string | undefined;

  constructor(path: string, content: Content, encoding?: string) {
    this.path = path;
    this.content = content;
    this.encoding = encoding;
  }
}

/** One of a field's linked choices, picked by its title. Its value is often a URL, which may move. */
export class PickedChoice {
  readonly field: string;
  readonly title: string;
  readonly value: unknown;

  constructor(field: string, title: string, value: unknown) {
    this.field = field;
    this.title = title;
    this.value = value;
  }
}

/** A copy in which `replace` has been applied to all that is not a list or a plain object. */
export function mapLeaves<T>(value: T, replace: (leaf: unknown) => unknown): T {
  if (Array.isArray(value)) return value.map((member) => mapLeaves(member, replace)) as T;
  if (!isPlain(value)) return replace(value) as T;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapLeaves(member, replace)])) as T;
}

/** A value as the library takes it. */
export function withContents<T>(value: T): T {
  return mapLeaves(value, (leaf) => {
    if (leaf instanceof FileValue) return leaf.content;
    return leaf instanceof PickedChoice ? leaf.value : leaf;
  });
}

/** A value as the user gave it: a file by its path, and a choice by its title. */
export function describeValue(value: unknown): unknown {
  return mapLeaves(value, (leaf) => {
    if (leaf instanceof FileValue) return `@${leaf.path}`;
    return leaf instanceof PickedChoice ? leaf.title : leaf;
  });
}

/** A choice as a field's value. One that came from behind a link remembers its title. */
export function valueOfChoice({ title, value }: Choice, { name, choices }: Field): unknown {
  return choices || title === undefined ? value : new PickedChoice(name, title, value);
}
