import type { Document } from '../../formats/document.js';
import { deprecationOf } from '../../formats/link.js';
import type { WrittenLink } from '../../formats/reader.js';
import { toUrlValues } from '../../forms/url-values.js';
import { Warning } from '../../model/warning.js';
import { textOf, variablesOf } from '../../support/uri-template.js';
import { withQuery } from '../../support/url.js';
import { asList, NONE } from '../../support/values.js';
import type { Position } from '../failure.js';
import type { Session } from '../session.js';
import type { Step } from '../step.js';
import { emitWarnings } from '../warn.js';

/** The URL to request for a link, with a step's template variables and query. */
export function urlOfLink(document: Document, link: WrittenLink, { params, query }: Step): string {
  const url = document.urlOf(link, params && toUrlValues(params, variablesOf(link.href)));
  if (!query) return url;
  const pairs = Object.entries(toUrlValues(query)).flatMap(([name, value]) =>
    asList(value).map((member): [string, string] => [name, textOf(name, member)]),
  );
  return withQuery(url, pairs);
}

/** Emits and gives the warnings about following a link: that it is deprecated, or has no use for a variable. */
export function linkWarnings(
  session: Session,
  position: Position,
  { link, url, params }: { link: WrittenLink; url: string; params: Step['params'] },
): readonly Warning[] {
  const deprecation = deprecationOf(link);
  if (deprecation === undefined && !params) return NONE;

  const warnings: Warning[] = [];
  const variables = variablesOf(link.href);
  const unused = Object.keys(params ?? {}).filter((name) => params?.[name] !== undefined && !variables.includes(name));
  if (unused.length > 0) {
    const message = `The link "${link.rel}" has no variable ${unused.join(', ')}. A query adds pairs to any link.`;
    warnings.push(new Warning('UNUSED_PARAM', message));
  }
  if (deprecation !== undefined) {
    const reason = deprecation === 'true' ? '.' : `: ${deprecation}`;
    warnings.push(new Warning('DEPRECATED', `The link "${link.rel}" is deprecated${reason}`));
    const request = { id: position.request?.id ?? 0, method: 'GET', url, trail: position.trail };
    session.telemetry.deprecated(request, deprecation);
  }
  emitWarnings(session, position, warnings, { method: 'GET', url });
  return warnings;
}
