import type { TrailStep } from '../../index.js';
import { sortedSet } from '../lists.js';
import type { Transition } from '../map/model.js';
import { about, type Finding, fromTo, type Say } from './change.js';

/** A `*` may stand for any segment, as what is masked depends a little on the sample. */
function couldBeSame(before: string, after: string): boolean {
  const [was, is] = [before.split('/'), after.split('/')];
  return was.length === is.length && was.every((part, i) => part === is[i] || part === '*' || is[i] === '*');
}

function hasMoved({ paths: was = [] }: Transition, { paths: is = [] }: Transition): boolean {
  return was.length > 0 && is.length > 0 && !was.some((before) => is.some((after) => couldBeSame(before, after)));
}

export function* compareUrls(say: Say, before: Transition, after: Transition): Generator<Finding> {
  if (hasMoved(before, after)) yield say('absorbed', 'url', `moved its URL ${fromTo(before.paths, after.paths)}`);
}

export function* compareVariables(before: Transition, after: Transition, step: TrailStep): Generator<Finding> {
  const { variables: was = [], requiredVariables: wasRequired = [] } = before;
  const { variables: is = [], requiredVariables: isRequired = [] } = after;
  for (const name of sortedSet([...was, ...is])) {
    const say = about('variable', name, step);
    if (!is.includes(name)) yield say('breaking', 'removed', 'is gone');
    else if (isRequired.includes(name) && !wasRequired.includes(name))
      yield say('breaking', 'required', was.includes(name) ? 'is now required' : 'is new and required');
    else if (!was.includes(name)) yield say('added', 'added', 'is new');
  }
}
