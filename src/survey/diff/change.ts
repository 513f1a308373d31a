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

/** A change that the comparison of two kinds has found. The route to the kinds is added later. */
export interface Finding extends Pick<Change, 'subject' | 'name' | 'change' | 'message'> {
  verdict: Verdict;
  /** The rel or action that it belongs to. */
  step?: TrailStep | undefined;
  /** The name of the parent kind, if that has the same finding about the property that holds this kind. */
  alsoIn?: string;
}

/** Makes a finding about one subject. `predicate` continues a sentence such as 'The rel "author" …'. */
export type Report = (verdict: Verdict, change: Change['change'], predicate: string) => Finding;

export function reportOn(subject: Change['subject'], name: string, step?: TrailStep): Report {
  const noun = subject === 'property' && name === '' ? 'The data' : `The ${subject} "${name}"`;
  return (verdict, change, predicate) => ({ verdict, subject, name, change, message: `${noun} ${predicate}`, step });
}

export const ONLY_SOME_HAVE_IT = 'only some resources have it';

/** A member that only the old map has. It is no change if there is another `explanation`. */
export function removed(report: Report, explanation?: string): Finding {
  return explanation
    ? report('notChecked', 'removed', `was not seen this time, but ${explanation}`)
    : report('breaking', 'removed', 'is gone');
}

/** A member that only the new map has. It is no change if there is another `explanation`. */
export function added(report: Report, explanation?: string): Finding {
  return explanation
    ? report('notChecked', 'added', `was not seen before, but ${explanation}`)
    : report('added', 'added', 'is new');
}

/** Whether both lists have members and share none. Lists that overlap may differ only through their samples. */
export function isReplaced(before: readonly string[] = [], after: readonly string[] = []): boolean {
  return before.length > 0 && after.length > 0 && !before.some((member) => after.includes(member));
}

export const fromTo = (before: readonly string[] = [], after: readonly string[] = []): string =>
  `from ${before.join(' or ')} to ${after.join(' or ')}`;
