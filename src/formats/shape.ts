import { asList, copy, isRecord, type Values } from '../support/values.js';
import { hal, looksLikeHal } from './hal.js';
import { isLink, json } from './json.js';
import type { Reader } from './reader.js';
import { hasSirenControls, looksLikeSiren, siren } from './siren.js';
import type { OptionalFormat } from './source.js';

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

/** The format of `relway/formats` that a JSON body is in, by its media type or else by its shape. */
export function optionalFormatOf(node: unknown, mediaType: string): OptionalFormat | undefined {
  if (!isRecord(node) || hasControls(node)) return undefined;
  const { data, collection, jsonapi } = node;
  const first: unknown = Array.isArray(data) ? data[0] : data;
  const isResourceObject =
    isRecord(first) && typeof first.type === 'string' && isRecord(first.attributes ?? first.relationships);
  if (mediaType === 'application/vnd.api+json' || isRecord(jsonapi) || isResourceObject) return 'json-api';
  const isCollection = isRecord(collection) && 'version' in collection && 'href' in collection;
  return mediaType === 'application/vnd.collection+json' || isCollection ? 'collection-json' : undefined;
}

/** Spring writes an empty `links` beside `content` for a collection that has no links of its own. */
function hasLinks({ links, content }: Values): boolean {
  return Array.isArray(links) && (links.length > 0 ? links.every(isLink) : Array.isArray(content));
}

function hasSirenKey(node: Values): boolean {
  return isRecord(node.properties) || [node.links, node.entities, node.actions].some((part) => asList(part).length > 0);
}

/** The reader for a bare array, whose members are resources under the rel `item`. */
export function arrayReader(declared: Reader | undefined): Reader<unknown[]> {
  const rels = ['item'];
  return {
    name: () => declared?.name({}) ?? 'json',
    data: copy,
    lists: () => rels,
    relations(members, collector) {
      const collect = (member: unknown): void => {
        if (Array.isArray(member)) for (const inner of member) collect(inner);
        else if (member !== null) collector.embed(rels, member, readerFor(member, declared));
      };
      collect(members);
    },
  };
}
