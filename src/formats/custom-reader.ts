import type { Field } from '../model/controls.js';
import { RelwayError } from '../model/errors.js';
import { essenceOf } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import { asList, copy, isRecord, NONE, type Values } from '../support/values.js';
import { toNames, toText } from './coerce.js';
import type { Format, FormatAction, FormatRelation, Representation } from './custom.js';
import { namedMembers } from './field.js';
import { collectLinkList } from './json.js';
import type { Collector, Embedding, Reader, WriteShaper, WrittenLink } from './reader.js';
import { readAction } from './siren.js';

/** Runs a user's code for reading, and turns what it throws into `MALFORMED_DOCUMENT`. */
export function guardRead<T>(format: Format, { url, mediaType }: { url: string; mediaType: string }, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof RelwayError) throw cause;
    const message = `The format "${format.name}" could not read ${mediaType} from ${url}: ${messageOf(cause)}`;
    throw new RelwayError('MALFORMED_DOCUMENT', message, { url, mediaType, cause });
  }
}

/** The reader for what a user's format made of one response. Its getters run late, so each use is guarded. */
export function customReader(format: Format, body: { url: string; mediaType: string }): Reader<Representation> {
  const guard = <T>(read: () => T): T => guardRead(format, body, read);
  const reader: Reader<Representation> = {
    shared: new Map(),
    name: () => format.name,
    data: (node) => guard(() => copy(node.data ?? {})),
    raw: (node) => guard(() => node.raw),
    title: (node) => guard(() => toText(node.title)),
    classes: (node) => guard(() => Object.freeze([...toNames(node.classes)])),
    relations: (node, collector) => guard(() => collect(node, reader, collector)),
    lists: (node) => guard(() => listsIn(node)),
    shaper: (node) => shaperOf(format, node),

    forms(node, warn) {
      const shaper = shaperOf(format, node);
      return guard(() => namedMembers(node.actions)).flatMap((action) =>
        readAction(action, warn).map((form) => {
          const { isOpen, isImplied } = action as FormatAction;
          const isOwnType = format.mediaTypes.some((type) => essenceOf(type) === essenceOf(form.type));
          const shape = isOwnType ? shaper?.forForm(form.method, form.fields) : undefined;
          return { ...form, ...(isOpen && { isOpen }), ...(isImplied && { isImplied }), ...(shape && { shape }) };
        }),
      );
    },
  };
  return reader;
}

function collect(node: Representation, reader: Reader, collector: Collector): void {
  collectLinkList(node.links, collector);
  for (const member of asList(node.embedded).filter(isRecord)) {
    const rels = toNames(member.rel);
    if (rels.length === 0)
      collector.warn('SPEC_VIOLATION', 'An embedded resource has no rel, and is listed under "item".');
    collector.embed(rels.length > 0 ? rels : ['item'], member, reader);
  }
  for (const relation of node.relations ?? NONE) collectRelation(relation, reader, collector);
  for (const reason of node.skipped ?? NONE) collector.warn('BROKEN_CONTROL', reason);
}

function collectRelation({ rel, href, resources, isList }: FormatRelation, reader: Reader, collector: Collector): void {
  let embedding: Embedding | undefined;
  if (href) {
    const link: WrittenLink = { rel, href, attributes: {}, isCollection: isList === true };
    collector.link(link);
    embedding = isList ? { memberOf: link } : { copyOf: link };
  }
  const rels = [rel];
  for (const resource of resources ?? NONE) collector.embed(rels, resource, reader, embedding);
}

function listsIn({ relations, embedded }: Representation): string[] {
  const lists = (relations ?? NONE).filter(({ isList, href }) => isList && !href).map(({ rel }) => rel);
  const others = asList(embedded).flatMap((member) => (isRecord(member) ? toNames(member.rel).slice(0, 1) : []));
  return [...new Set(lists.length > 0 ? lists : others)];
}

function shaperOf(format: Format, resource: Representation): WriteShaper | undefined {
  const [type] = format.mediaTypes;
  if (!format.write || type === undefined) return undefined;
  const forForm = (method: string, fields: readonly Field[]) => (values: Values) => {
    try {
      return format.write?.({ method, values, fields, resource });
    } catch (cause) {
      if (cause instanceof RelwayError) throw cause;
      throw new RelwayError('INVALID_FORM', `The format "${format.name}" cannot write this: ${messageOf(cause)}`, {
        cause,
      });
    }
  };
  return { type, forForm };
}
