import { isRecord } from '../support/values.js';
import { type Body, copyBytes } from './body.js';
import type { Format, FormatSource, Representation } from './custom.js';
import { customReader, guardRead } from './custom-reader.js';
import { Document } from './document.js';
import type { Source } from './source.js';

/** A body as a user's format sees it. `parsed` spares it a second parse. */
export function formatSourceOf(body: Body, parsed?: unknown): FormatSource {
  const { url, mediaType, status, headers } = body;
  let node = parsed;
  return {
    url,
    mediaType,
    status,
    headers: { ...headers },
    bytes: () => copyBytes(body.bytes),
    text: () => body.decode(),
    json: () => (node ??= body.parse()),
  };
}

/** Undefined if the format does not judge by shape. */
export function formatMatches(format: Format, offered: FormatSource): boolean | undefined {
  return guardRead(format, offered, () => format.matches?.(offered));
}

export function readCustom(format: Format, offered: FormatSource, source: Source): Document {
  const read = (from: FormatSource): Representation =>
    guardRead(format, from, () => {
      const representation = format.read(from);
      if (!isRecord(representation)) throw new Error('it returned no object');
      return representation;
    });
  source.format = format.name;
  source.isCustom = true;
  source.isMislabelled = false;
  source.readProblem = () => format.readProblem?.(offered);
  const reader = customReader(format, offered);
  reader.fromJson = (value) => read({ ...offered, json: () => value });
  return new Document(reader, read(offered), source);
}
