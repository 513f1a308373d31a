import { formatIsOff } from '../../formats/negotiation.js';
import { RelwayError } from '../../model/errors.js';
import { essenceOf, isHtmlType } from '../../support/http-syntax.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import type { Snapshot } from '../snapshot.js';

export function relNotFound(snapshot: Snapshot, rel: string): RelwayError {
  const { url } = snapshot.visit.reply;
  const available = nearestFirst(rel, snapshot.document.rels);
  const message = `There is no rel "${rel}" at ${url}. Its rels are: ${listed(available)}.`;
  return unreadable(snapshot, `the rel "${rel}"`) ?? new RelwayError('LINK_NOT_FOUND', message, { url, available });
}

/**
 * The error for a body whose controls this client cannot read, such as a login page or a format that is off.
 * It must not pass for a document that merely lacks the control.
 */
export function unreadable({ document, visit }: Snapshot, wanted: string): RelwayError | undefined {
  if (!document.source.isOpaque) return formatIsOff(document, wanted);
  const { url, status, headers } = visit.reply;
  const mediaType = essenceOf(headers['content-type']);
  const fact = `${url} answered ${status} with ${mediaType || 'no media type'}, in which ${wanted} cannot be found.`;
  const isHtml = document.unreadFormat === 'html' || isHtmlType(mediaType);
  const message = isHtml ? `${fact} It may be a login page, or not the API's address.` : fact;
  const advice = isHtml
    ? 'To read HTML, pass html from "relway/formats" in the "formats" option.'
    : 'The "formats" option adds readers.';
  return new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, { url, status, mediaType, remedy: 'formats', advice });
}
