import { stepText } from '../map/graph.js';
import type { MapProblem, SkipReason } from '../map/model.js';
import { withoutIds } from '../map/names.js';
import type { Edge, Group } from './group.js';
import type { Failure } from './reader.js';
import type { Target } from './sample.js';
import { type Site, withoutOwnOrigin } from './targets.js';

// An error's own message names a URL and quotes the server, so these are written from names and statuses alone.

/** A form or a template that was sent with no values, and refused, is not broken. */
function reasonOf(edge: Edge, target: Target, { reason, status = 0 }: Failure): SkipReason {
  const isForm = edge.step.action !== undefined;
  const lacksValues = [400, 422].includes(status) || (status === 404 && (isForm || target.segments?.includes('*')));
  return lacksValues && (isForm || target.variables.length > 0) ? 'needs-values' : reason;
}

/** Why each target that was not read was not. */
export function reasonsOf(edge: Edge): SkipReason[] {
  return [
    ...[...edge.failures].map(([target, failure]) => reasonOf(edge, target, failure)),
    ...[...edge.holders.keys()].flatMap(({ obstacle }) => obstacle ?? []),
  ];
}

function outcomeOf({ status, error }: Failure): string {
  if (error?.code === 'HTTP_ERROR') return `gives ${status}`;
  return error?.code === 'MALFORMED_DOCUMENT' ? 'gives a document that cannot be read' : 'redirects to nowhere';
}

export function problemsOf(group: Group, kind: string, site: Site): MapProblem[] {
  const found = new Map<string, MapProblem['code']>();
  const deprecate = (subject: string, note: string | undefined): void => {
    const detail = note === 'true' ? '' : `: ${withoutOwnOrigin(note?.replace(/\?\S*=\S*/, '') ?? '', site)}`;
    if (note !== undefined) found.set(`${subject} is deprecated${detail}`, 'deprecated');
  };
  for (const { warnings, deprecation } of group.samples) {
    for (const { message } of warnings)
      found.set(message.replace(/(?<=")[^"]+(?=")/g, (name) => withoutIds(name)).replace(/\.$/, ''), 'spec-violation');
    deprecate('The resource', deprecation);
  }
  for (const edge of group.edges) {
    const subject = `The link "${stepText(edge.step)}"`;
    for (const { deprecation } of edge.holders.keys()) deprecate(subject, deprecation);
    for (const [target, failure] of edge.failures) {
      if (reasonOf(edge, target, failure) === 'broken') found.set(`${subject} ${outcomeOf(failure)}`, 'broken-link');
    }
  }
  return [...found].map(([message, code]) => ({ code, kind, message: site.redact(message) }));
}
