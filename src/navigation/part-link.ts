import type { WrittenLink } from '../formats/reader.js';
import { RelwayError } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import { isPagingRel, isSelfRel } from '../support/rel-names.js';
import { Failure, type Position } from './failure.js';
import type { Snapshot } from './snapshot.js';

/**
 * Whether a link, such as `#coupon`, names a part of the document that has it.
 * A fragment is never sent (RFC 9110 §7.1), so a request for that link is one for the whole document.
 */
export function namesPartOf({ visit }: Snapshot, { href, rel }: WrittenLink, url: string): boolean {
  return url === visit.reply.url && href.includes('#') && !isSelfRel(rel) && !isPagingRel(rel);
}

export function wholeForPart({ rel }: WrittenLink, url: string): Warning {
  const message = `The link "${rel}" names only a part of ${url}, but the request is for the whole document.`;
  return new Warning('UNEXPECTED_CONTENT', message);
}

/** `write` is worded as in "a DELETE". */
export function writeToPart(write: string, url: string, position: Position): Failure {
  const message = `The link names only a part of ${url}, but ${write} would affect the whole document.`;
  return new Failure(new RelwayError('INVALID_LINK', message, { url }), position);
}
