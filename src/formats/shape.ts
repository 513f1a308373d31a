import { asList, isRecord, type Values } from '../support/values.js';
import { hal, looksLikeHal } from './hal.js';
import { isLink, json } from './json.js';
import type { Reader } from './reader.js';
import { hasSirenControls, looksLikeSiren, siren } from './siren.js';

/** The reader for a JSON value. The media type's reader wins, unless the value holds only another format's controls. */
export function readerFor(node: unknown, declared?: Reader): Reader {
  if (!isRecord(node)) return json;
  if (declared === hal) return looksLikeHal(node) ? hal : hasSirenControls(node) ? siren : hasLinks(node) ? json : hal;
  if (declared === siren) return looksLikeHal(node) && !hasSirenKey(node) ? hal : siren;
  return looksLikeHal(node) ? hal : looksLikeSiren(node) ? siren : json;
}

/** Whether a JSON value has links or forms of any format that is built in. */
export function hasControls(node: unknown): boolean {
  const first: unknown = Array.isArray(node) ? node[0] : node;
  return isRecord(first) && (looksLikeHal(first) || hasSirenControls(first) || hasLinks(first));
}

/** Spring writes an empty `links` beside `content` for a collection that has no links of its own. */
function hasLinks({ links, content }: Values): boolean {
  return Array.isArray(links) && (links.length > 0 ? links.every(isLink) : Array.isArray(content));
}

function hasSirenKey(node: Values): boolean {
  return isRecord(node.properties) || [node.links, node.entities, node.actions].some((part) => asList(part).length > 0);
}
