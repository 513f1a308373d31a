import type { TrailStep } from '../../index.js';
import { sortedSet } from '../lists.js';
import type { Transition } from '../map/model.js';
import { type Finding, fromTo, type Report, reportOn } from './change.js';

/** A `*` matches any segment, since one crawl may mask a segment that another leaves. */
function couldBeSame(before: string, after: string): boolean {
  const [was, is] = [before.split('/'), after.split('/')];
  return was.length === is.length && was.every((part, i) => part === is[i] || part === '*' || is[i] === '*');
}

function hasMoved({ paths: was = [] }: Transition, { paths: is = [] }: Transition): boolean {
  return was.length > 0 && is.length > 0 && !was.some((before) => is.some((after) => couldBeSame(before, after)));
}

export function* compareUrls(report: Report, before: Transition, after: Transition): Generator<Finding> {
  if (hasMoved(before, after)) yield report('absorbed', 'url', `moved its URL ${fromTo(before.paths, after.paths)}`);
}

export function* compareVariables(before: Transition, after: Transition, step: TrailStep): Generator<Finding> {
  const [was, wasRequired] = [new Set(before.variables), new Set(before.requiredVariables)];
  const [is, isRequired] = [new Set(after.variables), new Set(after.requiredVariables)];
  for (const name of sortedSet([...was, ...is])) {
    const report = reportOn('variable', name, step);
    if (!is.has(name)) yield report('breaking', 'removed', 'is gone');
    else if (isRequired.has(name) && !wasRequired.has(name))
      yield report('breaking', 'required', was.has(name) ? 'is now required' : 'is new and required');
    else if (!was.has(name)) yield report('added', 'added', 'is new');
  }
}
