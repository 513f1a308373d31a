import { stepText } from '../map/graph.js';
import type { MapProblem, SkipReason } from '../map/model.js';
import { withoutIds } from '../map/names.js';
import { howToTurnOn } from '../optional-formats.js';
import type { Edge, Group } from './group.js';
import type { ReadFailure } from './page-reader.js';
import type { LinkTarget } from './sample.js';
import { type Scope, withoutOwnOrigin } from './targets.js';

// A problem's message is made of names and statuses alone. An error's own message has a URL and the server's words,
// which may be data.

/** If the server refuses a form or a template that was sent with no values, the link needs values and is not broken. */
function reasonOf(edge: Edge, target: LinkTarget, { reason, status = 0 }: ReadFailure): SkipReason {
  const isForm = edge.step.action !== undefined;
  const lacksValues = [400, 422].includes(status) || (status === 404 && (isForm || target.segments?.includes('*')));
  return lacksValues && (isForm || target.variables.length > 0) ? 'needs-values' : reason;
}

/** The reason for each target of an edge that could not be read. */
export function reasonsOf(edge: Edge): SkipReason[] {
  return [
    ...[...edge.failures].map(([target, failure]) => reasonOf(edge, target, failure)),
    ...[...edge.sources.keys()].flatMap(({ skipReason }) => skipReason ?? []),
  ];
}

function outcomeOf({ status, error }: ReadFailure): string {
  if (error?.code === 'HTTP_ERROR') return `gives ${status}`;
  return error?.code === 'MALFORMED_DOCUMENT' ? 'gives a document that cannot be read' : 'redirects to nowhere';
}

/** A warning without the ids in its quoted names, and without the resource's URL. */
function withoutData(message: string): string {
  return message
    .replace(/(?<=")[^"]+(?=")/g, (name) => withoutIds(name))
    .replace(/(?<=^| )https?:\/\/\S+/g, 'the resource')
    .replace(/\.$/, '');
}

export function problemsOf(group: Group, kind: string, scope: Scope): MapProblem[] {
  const found = new Map<string, MapProblem['code']>();
  const deprecate = (subject: string, note: string | undefined): void => {
    const detail = note === 'true' ? '' : `: ${withoutOwnOrigin(note?.replace(/\?\S*=\S*/, '') ?? '', scope)}`;
    if (note !== undefined) found.set(`${subject} is deprecated${detail}`, 'deprecated');
  };
  for (const { unreadFormat, warnings, deprecation } of group.samples) {
    if (unreadFormat)
      found.set(`Its links are not mapped, as its format is off. ${howToTurnOn(unreadFormat)}`, 'format-off');
    for (const { message } of warnings) found.set(withoutData(message), 'spec-violation');
    deprecate('The resource', deprecation);
  }
  for (const edge of group.edges) {
    const subject = `The link "${stepText(edge.step)}"`;
    for (const { deprecation } of edge.sources.keys()) deprecate(subject, deprecation);
    for (const [target, failure] of edge.failures) {
      if (reasonOf(edge, target, failure) === 'broken') found.set(`${subject} ${outcomeOf(failure)}`, 'broken-link');
    }
  }
  return [...found].map(([message, code]) => ({ code, kind, message: scope.redact(message) }));
}
