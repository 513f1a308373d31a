import type { TrailStep } from '../../index.js';

/** One difference between two maps, or one place where they could not be compared. */
export interface Change {
  /** The steps from the root to the kind, and then the rel or action concerned, if there is one. */
  route: TrailStep[];
  /** The name in the old map of the kind that has it. */
  kind: string;
  subject: 'kind' | 'rel' | 'action' | 'field' | 'variable' | 'property';
  /** The subject's name. A nested property's is a path, such as `page.size` or `lines[].sku`. */
  name: string;
  change:
    | 'added'
    | 'removed'
    | 'renamed'
    | 'required'
    | 'type'
    | 'url'
    | 'method'
    | 'encoding'
    | 'format'
    | 'embedding'
    | 'class'
    | 'unreached';
  /** One line for people. */
  message: string;
}

export type Verdict = 'breaking' | 'added' | 'absorbed' | 'notChecked';

/** What a comparison of two kinds says, before it is known where they are. */
export interface Finding extends Pick<Change, 'subject' | 'name' | 'change' | 'message'> {
  verdict: Verdict;
  /** The rel or action that it belongs to. */
  step?: TrailStep | undefined;
}

/** Makes the findings about one thing. Their messages start with its name. */
export type Say = (verdict: Verdict, change: Change['change'], predicate: string) => Finding;

export function about(subject: Change['subject'], name: string, step?: TrailStep): Say {
  const noun = subject === 'property' && name === '' ? 'The data' : `The ${subject} "${name}"`;
  return (verdict, change, predicate) => ({ verdict, subject, name, change, message: `${noun} ${predicate}`, step });
}

export const OCCASIONAL = 'only some resources have it';

export function gone(say: Say, doubt?: string): Finding {
  return doubt
    ? say('notChecked', 'removed', `was not seen this time, but ${doubt}`)
    : say('breaking', 'removed', 'is gone');
}

export function fresh(say: Say, doubt?: string): Finding {
  return doubt ? say('notChecked', 'added', `was not seen before, but ${doubt}`) : say('added', 'added', 'is new');
}

/** Both sides saw something, and none of it is the same. Less than that may be the luck of the sample. */
export function isReplaced(before: readonly string[] = [], after: readonly string[] = []): boolean {
  return before.length > 0 && after.length > 0 && !before.some((member) => after.includes(member));
}

export const fromTo = (before: readonly string[] = [], after: readonly string[] = []): string =>
  `from ${before.join(' or ')} to ${after.join(' or ')}`;
